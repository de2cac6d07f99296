import { canonicalName, withoutWildcard } from "../../common/domain-names";
import { sortable, type Table } from "../store/table";
import { type Owner, ownerKey } from "../store/vault";
import type { World } from "../world/world";
import type { Certificate } from "./certificate";
import { resourceNotFound } from "./errors";

const UNLIST = "acm:unlist";

/** The certificates of every account and region. To change one, go through `Lifecycle`. */
export class Certificates {
  readonly table: Table<Certificate>;

  constructor(private readonly world: World) {
    this.table = world.store.table<Certificate>({
      name: "certificates",
      key: (certificate) => certificate.arn,
      order: (certificate) => sortable(certificate.sequence),
      indexes: {
        owner: ownerKey,
        held: (certificate) => (certificate.isDeleted ? undefined : `${ownerKey(certificate)} ${certificate.type}`),
        name: ({ isDeleted, names }) => (isDeleted ? undefined : names.map(withoutWildcard)),
        authority: ({ isDeleted, authorityArn }) => (isDeleted ? undefined : authorityArn),
        user: ({ users }) => users.map((user) => user.arn),
      },
    });
    world.clock.on(UNLIST, (arn) => this.table.delete(arn));
  }

  /** In whatever account and region. */
  get(arn: string): Certificate | undefined {
    const certificate = this.table.get(arn);
    return certificate?.isDeleted ? undefined : certificate;
  }

  require({ account, region }: Owner, arn: string): Certificate {
    const certificate = this.get(arn);
    if (certificate?.account === account && certificate.region === region) return certificate;
    throw resourceNotFound(`Could not find certificate ${arn}.`);
  }

  /** Those for a name or its wildcard, in every account and region. */
  named(name: string): Certificate[] {
    return this.table.find("name", withoutWildcard(canonicalName(name)));
  }

  /** What ListCertificates and SearchCertificates see, which under AWS's pace lags behind. Oldest first. */
  *listed(owner: Owner, from?: string, descending?: boolean): Generator<Certificate> {
    const lag = this.world.lag("listIndex");
    const indexedUntil = lag === 0 ? Number.POSITIVE_INFINITY : this.world.clock.now() - lag;
    for (const certificate of this.table.scan("owner", ownerKey(owner), from, descending)) {
      if (certificate.createdAt <= indexedUntil) yield certificate;
    }
  }

  remove(certificate: Certificate): void {
    const lag = this.world.lag("listIndex");
    if (lag === 0) this.table.delete(certificate.arn);
    else {
      this.table.put({ ...certificate, isDeleted: true });
      this.world.clock.schedule(UNLIST, certificate.arn, this.world.clock.now() + lag);
    }
  }
}
