import { failPending, type Issued, isPending, isRenewing } from "../certificate";
import { VALIDATION_TIME } from "../validation/mail";
import type { Pass } from "./pass";

/** A change from e-mail validation to DNS takes effect once every record resolves, and lapses after 72 hours. */
export function progressMigration(pass: Pass, certificate: Issued): Issued {
  const { migration } = certificate;
  if (migration?.status !== "PENDING_DOMAIN_VALIDATION") return certificate;
  if (!pass.reached(migration.requestedAt + pass.world.lag("validation"))) return certificate;
  const validations = pass.proveByDns(certificate.account, migration.validations);
  const updated = { ...migration, validations, updatedAt: pass.now };
  if (!validations.some(isPending)) {
    // A renewal that was waiting for mail goes on by DNS.
    const renewal = isRenewing(certificate) ? { ...certificate.renewal, validations } : certificate.renewal;
    return { ...certificate, validations, renewal, migration: { ...updated, status: "SUCCESS" } };
  }
  if (pass.reached(migration.requestedAt + VALIDATION_TIME)) {
    return { ...certificate, migration: { ...updated, status: "FAILED", validations: failPending(validations) } };
  }
  return validations === migration.validations ? certificate : { ...certificate, migration: updated };
}
