import { createHash, createPublicKey } from "node:crypto";
import { DAY, HOUR, SECOND } from "../../../common/duration";
import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { blob, required, structure } from "../../aws/shapes";
import { randomSerial } from "../../pki/keys";
import { pemText, readPem } from "../../pki/pem";
import type { RequestFacts } from "../../pki/types";
import { x509Task } from "../../pki/x509-thread";
import { Idempotency } from "../../world/idempotency";
import type { World } from "../../world/world";
import { Authorities } from "../authorities";
import { type Authority, issuedCertificateArn } from "../authority";
import { AuthorityKeys } from "../authority-keys";
import { invalidArgs, invalidState, limitExceeded, validationError } from "../errors";
import {
  authorityMember,
  authorityResource,
  checkSigningAlgorithm,
  idempotencyToken,
  pcaArn,
  signingAlgorithm,
  TOKEN_LIFE,
} from "../inputs";
import { apiPassthrough, contentOf } from "../passthrough";
import { type Template, templateOf } from "../templates";
import { timeOf, validity } from "../validity";

const SHORT_LIFE = 7 * DAY;

export const issueCertificate = command({
  name: "IssueCertificate",
  input: structure({
    ...authorityMember,
    Csr: required(blob({ min: 1, max: 32_768 })),
    SigningAlgorithm: required(signingAlgorithm),
    Validity: required(validity),
    ValidityNotBefore: validity,
    TemplateArn: pcaArn,
    ApiPassthrough: apiPassthrough,
    IdempotencyToken: idempotencyToken,
  }),
  resource: authorityResource,
  async prepare({ CertificateAuthorityArn, Csr }, call) {
    await call.world
      .use(AuthorityKeys)
      .ensure(call.world.use(Authorities).requireUsable(call, CertificateAuthorityArn));
    const [block] = readPem(pemText(Csr)) ?? [];
    const csr =
      block?.label.endsWith("CERTIFICATE REQUEST") && (await x509Task("readRequest", new Uint8Array(block.der)));
    if (!csr)
      throw new AwsError(
        "MalformedCSRException",
        "The CSR is not a PEM-encoded certificate request with a valid signature.",
      );
    return csr;
  },
  run(request, call, csr) {
    const { world } = call;
    const authorities = world.use(Authorities);
    const authority = authorities.requireUsable(call, request.CertificateAuthorityArn);
    const template = templateOf(request.TemplateArn);
    checkIssuer(world, authority, template, csr);
    checkSigningAlgorithm(request.SigningAlgorithm, authority.configuration.KeyAlgorithm);
    // The same call soon after gives the same certificate, with or without a token.
    const tokenKey = `IssueCertificate ${call.account} ${createHash("sha256").update(JSON.stringify(request)).digest("hex")}`;
    const earlier = world.use(Idempotency).recall(tokenKey);
    if (earlier) return { CertificateArn: earlier };
    if (authorities.isFull(authority))
      throw limitExceeded("The certificate authority has issued as many certificates as its quota allows.");

    const now = Math.floor(world.clock.now() / SECOND) * SECOND;
    const notBefore = request.ValidityNotBefore ? timeOf(request.ValidityNotBefore, now) : now - HOUR;
    const notAfter = timeOf(request.Validity, now);
    if (notAfter <= notBefore) throw validationError("The certificate validity must end after it begins.");
    if (!template.isRoot && notAfter > (authority.certificate?.notAfter ?? 0)) {
      throw validationError("The certificate validity specified exceeds the certificate authority validity.");
    }
    if (
      authority.usageMode === "SHORT_LIVED_CERTIFICATE" &&
      !template.profile.authority &&
      notAfter - now > SHORT_LIFE
    ) {
      throw validationError(
        "The certificate validity specified exceeds the seven days that a short-lived certificate authority allows.",
      );
    }
    const serial = randomSerial();
    const spec = {
      ...contentOf(template, csr, request.ApiPassthrough),
      serial,
      notBefore,
      notAfter,
      signatureAlgorithm: request.SigningAlgorithm,
    };
    const arn = issuedCertificateArn(authority.arn, serial);
    authorities.issued.put({ arn, authorityArn: authority.arn, serial, spec, isSelfSigned: template.isRoot });
    world.use(Idempotency).remember(tokenKey, arn, TOKEN_LIFE);
    return { CertificateArn: arn };
  },
});

function checkIssuer(world: World, authority: Authority, { isRoot, profile }: Template, csr: RequestFacts): void {
  const { status, type, arn, certificate } = authority;
  const canSignItself = isRoot && type === "ROOT" && (status === "PENDING_CERTIFICATE" || status === "EXPIRED");
  if (status !== "ACTIVE" && !canSignItself)
    throw invalidState("The certificate authority is not in a valid state for issuing certificates");
  if (
    isRoot &&
    !(
      type === "ROOT" &&
      createPublicKey(csr.publicKey).equals(createPublicKey(world.use(AuthorityKeys).issuer(arn).signer.privateKey))
    )
  ) {
    throw invalidArgs("A root CA certificate can be issued only by a root certificate authority, for its own CSR.");
  }
  if (
    !isRoot &&
    (profile.authority?.pathLength ?? -1) >= (certificate?.authority?.pathLength ?? Number.POSITIVE_INFINITY)
  ) {
    throw validationError("The path length of the template must be less than that of the certificate authority.");
  }
}
