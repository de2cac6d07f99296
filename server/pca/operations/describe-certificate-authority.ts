import { epochSeconds, query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { Authorities } from "../authorities";
import type { Authority } from "../authority";
import { authorityMember, authorityResource } from "../inputs";

export const describeCertificateAuthority = query({
  name: "DescribeCertificateAuthority",
  input: structure(authorityMember),
  resource: authorityResource,
  run: ({ CertificateAuthorityArn }, call) => ({
    CertificateAuthority: authorityDetail(call.world.use(Authorities).requireUsable(call, CertificateAuthorityArn)),
  }),
});

export function authorityDetail(authority: Authority): Record<string, unknown> {
  const { certificate } = authority;
  return {
    Arn: authority.arn,
    OwnerAccount: authority.account,
    Type: authority.type,
    Status: authority.status,
    CreatedAt: epochSeconds(authority.createdAt),
    LastStateChangeAt: epochSeconds(authority.changedAt),
    Serial: certificate && BigInt(`0x${certificate.serial.replaceAll(":", "")}`).toString(),
    NotBefore: epochSeconds(certificate?.notBefore),
    NotAfter: epochSeconds(certificate?.notAfter),
    RestorableUntil: epochSeconds(authority.deletion?.restorableUntil),
    CertificateAuthorityConfiguration: authority.configuration,
    RevocationConfiguration: authority.revocation,
    UsageMode: authority.usageMode,
    KeyStorageSecurityStandard: authority.keyStorage,
  };
}
