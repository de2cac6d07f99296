import { Authorities } from "../../pca/authorities";
import { PERMISSION_ACTIONS } from "../../pca/authority";
import { isSharedWith } from "../../pca/sharing";
import { isoSeconds } from "../../world/events";
import type { World } from "../../world/world";
import type { Certificate, FailureReason, Obstacle } from "../certificate";
import { obstacle } from "../validation/review";

/** Why a certificate's private CA would not sign for it now. A renewal also needs ACM to hold a permission. */
export function authorityObstacle(world: World, certificate: Certificate): Obstacle | undefined {
  const { authorityArn = "", account, region, domainName = "" } = certificate;
  const authorities = world.use(Authorities);
  const authority = authorities.table.get(authorityArn);
  const because = (reason: FailureReason, problem: string, fix: string): Obstacle =>
    obstacle(reason, domainName, `The private CA ${authorityArn} ${problem}.`, fix);

  if (authority?.region !== region)
    return because(
      "PCA_RESOURCE_NOT_FOUND",
      `does not exist in ${region}`,
      "Use a CA of the certificate's own region.",
    );
  if (authority.account !== account && !isSharedWith(authority, account)) {
    return because(
      "PCA_ACCESS_DENIED",
      `is not shared with account ${account}`,
      "Allow that account in the CA's resource policy, with acm-pca PutPolicy.",
    );
  }
  if (authority.status !== "ACTIVE" || !authority.certificate) {
    const fix = authority.certificate
      ? "Make the CA ACTIVE again."
      : "Import the CA's own certificate first, and make the request depend on that step.";
    return because("PCA_INVALID_STATE", `is ${authority.status}, not ACTIVE`, fix);
  }
  const { KeyAlgorithm: key } = authority.configuration;
  if (world.rules.authorityKeys?.includes(key) === false) {
    return because(
      "PCA_INVALID_ARGS",
      `has a key of ${key}, which ACM could not use in 2018`,
      "Use a CA with an RSA 2048 or RSA 4096 key.",
    );
  }
  const granted = authority.permission?.actions ?? [];
  if (
    certificate.body &&
    authority.account === account &&
    !PERMISSION_ACTIONS.every((action) => granted.includes(action))
  ) {
    return because(
      "PCA_ACCESS_DENIED",
      "does not let ACM renew",
      `aws acm-pca create-permission --certificate-authority-arn ${authorityArn} --principal acm.amazonaws.com --actions ${PERMISSION_ACTIONS.join(" ")}`,
    );
  }
  const notAfter = world.rules.privateNotAfter(world.clock.now());
  if (authority.usageMode === "SHORT_LIVED_CERTIFICATE") {
    return because(
      "PCA_INVALID_DURATION",
      "issues for seven days at most, and ACM asks for 13 months",
      "Use a GENERAL_PURPOSE CA.",
    );
  }
  if (authority.certificate.notAfter < notAfter) {
    const problem = `ends at ${isoSeconds(authority.certificate.notAfter)}, before a new certificate would (${isoSeconds(notAfter)})`;
    return because("PCA_INVALID_DURATION", problem, "Give the CA a certificate that lasts longer.");
  }
  if (!authorities.isFull(authority)) return undefined;
  return because(
    "PCA_LIMIT_EXCEEDED",
    "has issued all that its quota allows",
    "Raise certificatesPerAuthority with PUT /_localacm/quotas.",
  );
}
