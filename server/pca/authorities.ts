import { parseArn } from "../../common/arn";
import { AwsError } from "../aws/errors";
import { sortable, type Table } from "../store/table";
import type { Owner } from "../store/vault";
import { ownerKey } from "../store/vault";
import { Quotas } from "../world/quotas";
import type { World } from "../world/world";
import type { Authority, IssuedCertificate } from "./authority";
import { invalidState, resourceNotFound } from "./errors";
import { isSharedWith } from "./sharing";

const REVIEW = "pca:review";

/** The private CAs, what they issued, and what happens to them as time passes. */
export class Authorities {
  readonly table: Table<Authority>;
  readonly issued: Table<IssuedCertificate>;

  constructor(private readonly world: World) {
    this.table = world.store.table<Authority>({
      name: "authorities",
      key: (authority) => authority.arn,
      order: (authority) => sortable(authority.sequence),
      indexes: { owner: ownerKey, shared: (authority) => (authority.policy ? authority.region : undefined) },
    });
    this.issued = world.store.table<IssuedCertificate>({
      name: "authorityCertificates",
      key: (certificate) => certificate.arn,
      indexes: { authority: (certificate) => certificate.authorityArn },
    });
    world.clock.on(REVIEW, (arn) => this.review(arn));
  }

  /** The caller's own CA. */
  require(call: Owner, arn: string): Authority {
    const authority = this.requireUsable(call, arn);
    if (authority.account !== call.account) throw resourceNotFound(`Could not find certificate authority ${arn}.`);
    return authority;
  }

  /** The caller's own CA, or one that is shared with it. */
  requireUsable({ account, region }: Owner, arn: string): Authority {
    const parsed = parseArn(arn);
    if (parsed?.service !== "acm-pca" || !/^certificate-authority\/[^/]+$/.test(parsed.resource)) {
      throw new AwsError("InvalidArnException", `${arn} is not the ARN of a certificate authority.`);
    }
    const authority = this.table.get(arn);
    if (authority?.region === region && (authority.account === account || isSharedWith(authority, account)))
      return authority;
    throw resourceNotFound(`Could not find certificate authority ${arn}.`);
  }

  /** As `require`, for the calls that a deleted CA refuses. */
  requireLive(call: Owner, arn: string): Authority {
    const authority = this.require(call, arn);
    if (authority.status !== "DELETED") return authority;
    throw invalidState(
      "The certificate authority is in the DELETED state and must be restored to complete this action.",
    );
  }

  save(authority: Authority): void {
    const { clock } = this.world;
    const isSameStatus = this.table.get(authority.arn)?.status === authority.status;
    this.table.put(isSameStatus ? authority : { ...authority, changedAt: clock.now() });
    const due = this.nextChange(authority);
    if (due === undefined) clock.cancel(REVIEW, authority.arn);
    else clock.schedule(REVIEW, authority.arn, due);
  }

  isFull({ arn }: Authority): boolean {
    return this.issued.count("authority", arn) >= this.world.use(Quotas).get().certificatesPerAuthority;
  }

  private nextChange({ status, createdAt, deletion, certificate }: Authority): number | undefined {
    if (status === "CREATING") return createdAt + this.world.lag("authorityKey");
    if (status === "DELETED") return deletion?.restorableUntil;
    return status === "ACTIVE" || status === "DISABLED" ? certificate?.notAfter : undefined;
  }

  private review(arn: string): void {
    const authority = this.table.get(arn);
    if (authority?.status === "DELETED") {
      for (const certificate of this.issued.find("authority", arn)) this.issued.delete(certificate.arn);
      this.table.delete(arn);
    } else if (authority) {
      this.save({ ...authority, status: authority.status === "CREATING" ? "PENDING_CERTIFICATE" : "EXPIRED" });
    }
  }
}
