import type { World } from "../../world/world";
import { type Certificate, failPending, mapChanged, type Obstacle, type Validation } from "../certificate";
import { addressees, askForApproval, mailDomain, VALIDATION_TIME } from "../validation/mail";
import { obstacle, reviewName, simulatedFailure } from "../validation/review";
import { issue } from "./issue";
import type { Pass } from "./pass";
import { authorityObstacle } from "./private-authority";

/** Takes a pending request as far as it can go now. */
export function progressRequest(pass: Pass, certificate: Certificate): Certificate {
  if (certificate.type === "PRIVATE") return progressPrivate(pass, certificate);
  const { world } = pass;
  if (!pass.reached(certificate.createdAt + world.lag("challenges"))) return certificate;
  const reviewed = certificate.isReviewed ? certificate : review(world, certificate);
  const proved = reviewed.status === "FAILED" ? reviewed : prove(pass, reviewed);
  if (proved.status !== "PENDING_VALIDATION" || !pass.reached(certificate.createdAt + VALIDATION_TIME)) return proved;
  return { ...proved, status: "VALIDATION_TIMED_OUT", validations: failPending(proved.validations) };
}

function progressPrivate(pass: Pass, certificate: Certificate): Certificate {
  const { world } = pass;
  if (!pass.reached(certificate.createdAt + world.lag("privateIssue"))) return certificate;
  const failure = simulatedFailure(world, certificate.names) ?? authorityObstacle(world, certificate);
  return failure ? { ...certificate, status: "FAILED", failure } : issue(world, certificate);
}

function review(world: World, certificate: Certificate): Certificate {
  const { autoIssue } = world.settings;
  const objections = (autoIssue ? [] : certificate.validations).flatMap(
    (validation) => reviewName(world, validation.domain) ?? unreachable(world, validation) ?? [],
  );
  const failure = simulatedFailure(world, certificate.names) ?? objections[0];
  const validations = mapChanged(certificate.validations, (validation): Validation => {
    if (failure) return validation.domain === failure.finding.domain ? { ...validation, status: "FAILED" } : validation;
    return validation.method === "EMAIL" && !autoIssue
      ? { ...validation, mail: askForApproval(world, certificate, validation) }
      : validation;
  });
  return failure
    ? { ...certificate, validations, status: "FAILED", failure }
    : { ...certificate, validations, isReviewed: true };
}

function unreachable(world: World, validation: Validation): Obstacle | undefined {
  if (validation.method !== "EMAIL" || addressees(world, validation).reached.length > 0) return undefined;
  const domain = mailDomain(validation);
  return obstacle(
    "NO_AVAILABLE_CONTACTS",
    validation.domain,
    `Mail for this name goes to ${domain}, which has no MX record in public DNS.`,
    `Give ${domain} an MX record, set a ValidationDomain that has one, or validate by DNS.`,
  );
}

function prove(pass: Pass, certificate: Certificate): Certificate {
  if (!pass.reached(certificate.createdAt + pass.world.lag("validation"))) return certificate;
  const validations = pass.proveByDns(certificate.account, certificate.validations);
  const current = validations === certificate.validations ? certificate : { ...certificate, validations };
  if (!pass.allProved(current, validations)) return current;
  const failure = simulatedFailure(pass.world, current.names) ?? pass.caaObstacle(current);
  return failure ? { ...current, status: "FAILED", failure } : issue(pass.world, current);
}
