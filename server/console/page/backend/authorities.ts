import type { Place } from "../../api";
import { blob, pca } from "./aws";
import { pause, Refused } from "./control";

export interface Authority {
  readonly Arn: string;
  readonly OwnerAccount: string;
  readonly Type: string;
  readonly Status: string;
  readonly NotAfter?: number;
  readonly CertificateAuthorityConfiguration: {
    readonly KeyAlgorithm: string;
    readonly SigningAlgorithm: string;
    readonly Subject: { readonly CommonName?: string; readonly Organization?: string };
  };
}

export function authorityName({ Arn, CertificateAuthorityConfiguration: { Subject } }: Authority): string {
  return Subject.CommonName ?? Subject.Organization ?? Arn;
}

/** The account's own, and those shared with it. */
export async function listAuthorities(place: Place): Promise<Authority[]> {
  const found: Authority[] = [];
  for (const ResourceOwner of ["SELF", "OTHER_ACCOUNTS"]) {
    let NextToken: string | undefined;
    do {
      const page: { CertificateAuthorities: Authority[]; NextToken?: string } = await pca(
        place,
        "ListCertificateAuthorities",
        { ResourceOwner, NextToken },
      );
      found.push(...page.CertificateAuthorities);
      NextToken = page.NextToken;
    } while (NextToken);
  }
  return found;
}

/** All the steps from nothing to an active root that ACM can issue from and renew with. */
export async function createRootAuthority(place: Place, CommonName: string): Promise<void> {
  const SigningAlgorithm = "SHA256WITHRSA";
  const authority = await pca<{ CertificateAuthorityArn: string }>(place, "CreateCertificateAuthority", {
    CertificateAuthorityType: "ROOT",
    CertificateAuthorityConfiguration: { KeyAlgorithm: "RSA_2048", SigningAlgorithm, Subject: { CommonName } },
  });
  const step = <Output>(operation: string, input: object = {}): Promise<Output> =>
    onceReady(() => pca<Output>(place, operation, { ...authority, ...input }));
  const { Csr } = await step<{ Csr: string }>("GetCertificateAuthorityCsr");
  const issued = await step<{ CertificateArn: string }>("IssueCertificate", {
    Csr: blob(Csr),
    SigningAlgorithm,
    TemplateArn: `arn:${authority.CertificateAuthorityArn.split(":")[1]}:acm-pca:::template/RootCACertificate/V1`,
    Validity: { Type: "YEARS", Value: 20 },
  });
  const { Certificate } = await step<{ Certificate: string }>("GetCertificate", issued);
  await step("ImportCertificateAuthorityCertificate", { Certificate: blob(Certificate) });
  await step("CreatePermission", {
    Principal: "acm.amazonaws.com",
    Actions: ["IssueCertificate", "GetCertificate", "ListPermissions"],
  });
}

/** At AWS's pace, a new CA's key takes a moment. */
async function onceReady<Output>(attempt: () => Promise<Output>): Promise<Output> {
  for (let left = 20; ; left--) {
    try {
      return await attempt();
    } catch (error) {
      if (left === 0 || !(error instanceof Refused && error.code === "RequestInProgressException")) throw error;
      await pause(500);
    }
  }
}
