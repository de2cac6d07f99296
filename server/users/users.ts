import { Certificates } from "../acm/certificates";
import { Refusals } from "../acm/refusals";
import { Usage } from "../acm/usage";
import type { Table } from "../store/table";
import { type Owner, ownerKey } from "../store/vault";
import type { World } from "../world/world";
import { isIamCertificate, objectionTo } from "./checks";
import { loadBalancerOf, serviceOf } from "./services";
import { type CertificateUser, Refusal } from "./user";

const LET_GO = "users:letGo";

function keyOf(user: Owner & { readonly id: string }): string {
  return `${ownerKey(user)} ${user.id}`;
}

/** Each pair of a certificate and an entry in its InUseBy, as one string. Several listeners can share a pair. */
function holdsOf(user: CertificateUser): string[] {
  const { holders } = serviceOf(user);
  const certificates = user.certificateArns.filter((arn) => !isIamCertificate(arn));
  return certificates.flatMap((certificateArn) => holders.map((holder) => `${certificateArn} ${holder}`));
}

function split(hold: string): [certificateArn: string, holder: string] {
  const space = hold.indexOf(" ");
  return [hold.slice(0, space), hold.slice(space + 1)];
}

/** The resources that serve certificates, for stacks and for Terraform alike. Changes need a transaction. */
export class CertificateUsers {
  private readonly table: Table<CertificateUser>;

  constructor(private readonly world: World) {
    this.table = world.store.table<CertificateUser>({
      name: "certificateUsers",
      key: keyOf,
      indexes: { hold: holdsOf, balancer: (user) => keyOf({ ...user, id: loadBalancerOf(user.id) }) },
    });
    world.clock.on(LET_GO, (hold) => this.letGo(hold));
  }

  all(): CertificateUser[] {
    return this.table.all();
  }

  /** Gives a user exactly these certificates, or throws a `Refusal` and changes nothing. Gives its InUseBy entries. */
  attach(given: CertificateUser): readonly string[] {
    const before = this.table.get(keyOf(given));
    const service = serviceOf(given);
    const objection = objectionTo(this.world, given, service, before?.certificateArns ?? []);
    if (objection) {
      const { cause, certificateArn, ...finding } = objection;
      // Once the certificate is issued or the record is written, such a note would be stale.
      if (cause !== "status" && cause !== "parent") this.world.use(Refusals).note(certificateArn, finding);
      throw new Refusal(...service.refusal(cause, certificateArn), service.name, finding);
    }
    const dnsName = given.dnsName ?? this.table.get(keyOf({ ...given, id: loadBalancerOf(given.id) }))?.dnsName;
    for (const hold of holdsOf(this.table.put({ ...given, dnsName })))
      this.world.use(Usage).attach(...split(hold), dnsName);
    if (before) this.letGoSoon(before);
    return service.holders;
  }

  /** Forgets a user, and with a load balancer or a listener all that is on it. An unknown one is not an error. */
  release(owner: Owner, id: string): void {
    const balancer = loadBalancerOf(id);
    for (const user of this.table.find("balancer", keyOf({ ...owner, id: balancer }))) {
      if (id !== balancer && user.id !== id && !user.id.startsWith(`${id}_`)) continue;
      this.table.delete(keyOf(user));
      this.letGoSoon(user);
    }
  }

  /** Whether this entry of a certificate's InUseBy is only waiting to go. */
  isLettingGo(certificateArn: string, holder: string): boolean {
    return this.world.clock.dueTime(LET_GO, `${certificateArn} ${holder}`) !== undefined;
  }

  private letGoSoon(user: CertificateUser): void {
    const lag = this.world.lag(serviceOf(user).releaseLag);
    for (const hold of holdsOf(user).filter((each) => this.table.count("hold", each) === 0)) {
      if (lag === 0) this.letGo(hold);
      else this.world.clock.schedule(LET_GO, hold, this.world.clock.now() + lag);
    }
  }

  private letGo(hold: string): void {
    const [certificateArn, holder] = split(hold);
    if (this.table.count("hold", hold) > 0 || !this.world.use(Certificates).get(certificateArn)) return;
    this.world.use(Usage).release(certificateArn, holder);
  }
}
