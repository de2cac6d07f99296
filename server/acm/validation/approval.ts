import { UserError } from "../../../common/errors";
import type { Mail } from "../../world/mailbox";
import type { World } from "../../world/world";
import type { Certificate, Validation } from "../certificate";
import { Certificates } from "../certificates";
import { Lifecycle } from "../lifecycle/lifecycle";
import { openValidations, withOpenValidation } from "./mail";

export type LinkState = "open" | "approved" | "expired" | "closed";

const REFUSALS = {
  expired: "This link has expired. Resend the validation e-mail, or request a new certificate.",
  closed: "This request no longer waits for approval.",
};

/** What following a mail's link would do now. */
export function linkState(world: World, mail: Mail): LinkState {
  const certificate = world.use(Certificates).get(mail.certificateArn);
  const known = [...(certificate?.validations ?? []), ...(certificate?.renewal?.validations ?? [])];
  const validation = known.find((candidate) => candidate.mail && candidate.mail.challenge === mail.approval?.challenge);
  if (validation?.status === "SUCCESS") return "approved";
  if (mail.approval && world.clock.now() >= mail.approval.expiresAt) return "expired";
  return certificate && validation && openValidations(certificate).includes(validation) ? "open" : "closed";
}

/** Approving a name twice does no harm. Needs a transaction. */
export function approve(world: World, mail: Mail): void {
  if (!mail.approval) throw new UserError("This message is a notice, with nothing to approve.");
  const state = linkState(world, mail);
  if (state === "approved") return;
  if (state !== "open") throw new UserError(REFUSALS[state]);
  const certificate = world.use(Certificates).get(mail.certificateArn) as Certificate;
  const validation = openValidations(certificate).find(({ domain }) => domain === mail.domain) as Validation;
  const approved = withOpenValidation(certificate, { ...validation, status: "SUCCESS" });
  world.use(Lifecycle).save({ ...approved, approvedAt: world.clock.now() });
}
