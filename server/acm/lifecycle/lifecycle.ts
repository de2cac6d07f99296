import { Faults } from "../../aws/faults";
import { Authorities } from "../../pca/authorities";
import type { IssuedCertificate } from "../../pca/authority";
import type { Table } from "../../store/table";
import { DnsWatches } from "../../world/dns/watches";
import type { World } from "../../world/world";
import { type Certificate, type Issued, isIssued, isRenewing } from "../certificate";
import { Certificates } from "../certificates";
import { Materials } from "../materials";
import { Refusals } from "../refusals";
import { announceRevoked } from "./announcements";
import { endLife, progressExpiry } from "./expiry";
import { progressMigration } from "./migration";
import { Pass } from "./pass";
import { progressRenewal } from "./renewal";
import { progressRequest } from "./request";

const REVIEW = "acm:review";

/**
 * Moves certificates through their lives. Whatever happens to one (a call, a timer, a DNS change), the same `save`
 * works out all that follows, and when to look again.
 */
export class Lifecycle {
  private readonly certificates: Certificates;
  private readonly watches: DnsWatches;
  private readonly lastFlags: Table<{ readonly flags: string }>;

  constructor(private readonly world: World) {
    this.certificates = world.use(Certificates);
    this.watches = world.use(DnsWatches);
    this.lastFlags = world.store.table({ name: "acmLastFlags", key: () => "flags" });
    world.clock.on(REVIEW, (arn) => {
      const certificate = this.certificates.get(arn);
      if (certificate) this.save(certificate);
    });
    const authorities = world.use(Authorities);
    authorities.table.onChange((before, after) =>
      this.wakeRenewals(this.certificates.table.find("authority", (before ?? after)?.arn ?? "")),
    );
    authorities.issued.onChange((_, after) => after && this.followRevocation(after));
    world.use(Faults).onClear(() => this.wakeRenewals(this.certificates.table.all()));
  }

  /** Stores a certificate, with all that has become due. Needs a transaction. */
  save(certificate: Certificate): Certificate {
    const pass = new Pass(this.world);
    const current = progress(pass, certificate);
    this.certificates.table.put(current);
    this.watches.watch(REVIEW, current.arn, [...pass.lookedUp]);
    if (pass.wakeAt === undefined) this.world.clock.cancel(REVIEW, current.arn);
    else this.world.clock.schedule(REVIEW, current.arn, pass.wakeAt);
    return current;
  }

  /** A backend that starts with other flags than last time may judge what waits differently. Needs a transaction. */
  resume(): void {
    const { rules, pace, strict, autoIssue, autoDelegate } = this.world.settings;
    const flags = JSON.stringify({ rules, pace, strict, autoIssue, autoDelegate });
    if (this.lastFlags.get("flags")?.flags === flags) return;
    this.lastFlags.put({ flags });
    for (const certificate of this.certificates.table.all()) if (!certificate.isDeleted) this.save(certificate);
  }

  revoke(certificate: Issued, reason: string): void {
    const at = this.world.clock.now();
    const revoked = { ...endLife(certificate, "REVOKED", at), revocation: { at, reason } };
    announceRevoked(this.world, revoked);
    this.save(revoked);
  }

  delete(certificate: Certificate): void {
    this.watches.watch(REVIEW, certificate.arn, []);
    this.world.clock.cancel(REVIEW, certificate.arn);
    this.world.use(Materials).forget(certificate.arn);
    this.world.use(Refusals).forget(certificate.arn);
    this.certificates.remove(certificate);
  }

  /** Looks again at those of these certificates whose renewal is held up, for a cause that may have gone. */
  wakeRenewals(certificates: readonly Certificate[]): void {
    const due = this.world.clock.now() + this.world.lag("renewal");
    for (const { arn } of certificates.filter(isRenewing)) this.world.clock.scheduleBy(REVIEW, arn, due);
  }

  private followRevocation({ acmArn = "", serial, revocation }: IssuedCertificate): void {
    const certificate = revocation && this.certificates.get(acmArn);
    if (certificate && isIssued(certificate) && certificate.body.serial === serial)
      this.revoke(certificate, revocation.reason);
  }
}

function progress(pass: Pass, given: Certificate): Certificate {
  let certificate = given;
  if (given.status === "PENDING_VALIDATION") certificate = progressRequest(pass, given);
  else if (isIssued(given)) {
    const renewed = progressRenewal(pass, progressMigration(pass, given));
    certificate = renewed.body === given.body ? progressExpiry(pass, renewed) : renewed;
  }
  if (certificate.status === given.status && certificate.body === given.body) return certificate;
  // A new stage of life: what the last one waited for no longer matters.
  pass.settle();
  return progress(pass, certificate);
}
