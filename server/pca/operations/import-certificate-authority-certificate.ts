import { createPrivateKey, type X509Certificate } from "node:crypto";
import { AwsError, errorOf } from "../../aws/errors";
import { command } from "../../aws/operation";
import { blob, required, structure } from "../../aws/shapes";
import { holdsKey, leadsToRoot, parseCertificate } from "../../pki/chains";
import { pemText, readPem } from "../../pki/pem";
import { x509Task } from "../../pki/x509-thread";
import { Authorities } from "../authorities";
import type { Authority } from "../authority";
import { AuthorityKeys } from "../authority-keys";
import { invalidRequest, invalidState } from "../errors";
import { authorityMember, authorityResource } from "../inputs";

const malformed = errorOf("MalformedCertificateException");

export const importCertificateAuthorityCertificate = command({
  name: "ImportCertificateAuthorityCertificate",
  input: structure({
    ...authorityMember,
    Certificate: required(blob({ min: 1, max: 32_768 })),
    CertificateChain: blob({ max: 2_097_152 }),
  }),
  resource: authorityResource,
  async prepare({ CertificateAuthorityArn, Certificate }, call) {
    const key = await call.world
      .use(AuthorityKeys)
      .ensure(call.world.use(Authorities).requireLive(call, CertificateAuthorityArn));
    const [certificate, ...others] = certificatesIn(Certificate);
    const facts =
      certificate && others.length === 0 && (await x509Task("readCertificate", new Uint8Array(certificate.raw)));
    if (!certificate || !facts) throw malformed("The certificate is not one PEM-encoded certificate.");
    return { key, certificate, facts };
  },
  run({ CertificateAuthorityArn: arn, Certificate, CertificateChain }, call, { key, certificate, facts }) {
    const { world } = call;
    const [authorities, keys] = [world.use(Authorities), world.use(AuthorityKeys)];
    const authority = authorities.requireLive(call, arn);
    if (authority.status === "CREATING") throw invalidState("The certificate authority is still being created.");
    if (!holdsKey(certificate, createPrivateKey(keys.issuer(arn).signer.privateKey))) {
      throw new AwsError(
        "CertificateMismatchException",
        "The certificate subject public key info field contains a different public key or key algorithm than the CA certificate signing request.",
      );
    }
    if (!facts.authority?.isCritical)
      throw malformed(
        "The basic constraints extension must be critical, and specify that the certificate is for a CA.",
      );
    if (facts.notAfter <= world.clock.now()) throw malformed("The certificate is expired.");
    const chain = CertificateChain?.length ? CertificateChain : undefined;
    checkChain(authority, certificate, chain);
    keys.table.put({ ...key, certificate: pemText(Certificate), chain: chain && pemText(chain) });
    const { serial, subject: name, notBefore, notAfter } = facts;
    authorities.save({
      ...authority,
      status: "ACTIVE",
      certificate: { serial, subject: name, notBefore, notAfter, authority: facts.authority },
    });
    return {};
  },
});

function certificatesIn(pem: Buffer): (X509Certificate | undefined)[] {
  return readPem(pemText(pem))?.map(parseCertificate) ?? [];
}

function checkChain({ type }: Authority, certificate: X509Certificate, chain: Buffer | undefined): void {
  if (type === "ROOT") {
    if (chain) throw invalidRequest("A certificate chain is not allowed for a root certificate authority.");
    if (!leadsToRoot([certificate]))
      throw malformed("The certificate of a root certificate authority must be self-signed.");
    return;
  }
  if (leadsToRoot([certificate]))
    throw malformed("The certificate of a subordinate certificate authority must not be self-signed.");
  if (!chain) throw invalidRequest("A certificate chain is required for a subordinate certificate authority.");
  const issuers = certificatesIn(chain);
  if (!issuers.every((issuer) => issuer !== undefined) || !leadsToRoot([certificate, ...issuers])) {
    throw malformed("The certificate chain must lead, in order, from the certificate's issuer to a root.");
  }
}
