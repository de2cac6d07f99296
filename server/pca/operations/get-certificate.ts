import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { Once } from "../../pki/once";
import type { CertificateSpec } from "../../pki/types";
import { x509Task } from "../../pki/x509-thread";
import type { World } from "../../world/world";
import { Authorities } from "../authorities";
import type { IssuedCertificate } from "../authority";
import { AuthorityKeys } from "../authority-keys";
import { invalidRequest, resourceNotFound } from "../errors";
import { authorityMember, authorityResource, pcaArn } from "../inputs";

const signing = new Once<NonNullable<IssuedCertificate["body"]>>();

export const getCertificate = query({
  name: "GetCertificate",
  input: structure({ ...authorityMember, CertificateArn: required(pcaArn) }),
  resource: authorityResource,
  async run({ CertificateAuthorityArn, CertificateArn }, call) {
    const authorities = call.world.use(Authorities);
    if (authorities.requireUsable(call, CertificateAuthorityArn).status === "DELETED")
      authorities.requireLive(call, CertificateAuthorityArn);
    const issued = authorities.issued.get(CertificateArn);
    if (issued?.authorityArn !== CertificateAuthorityArn)
      throw resourceNotFound(`Could not find certificate ${CertificateArn}.`);
    const { spec } = issued;
    if (!spec)
      throw invalidRequest(
        `Reading an ACM certificate from its CA is not modelled by localacm. Ask ACM for ${issued.acmArn}.`,
      );
    const body = issued.body ?? (await signing.run(CertificateArn, () => sign(call.world, issued, spec)));
    return { Certificate: body.certificate, CertificateChain: body.chain };
  },
});

async function sign(
  world: World,
  { arn, authorityArn, isSelfSigned }: IssuedCertificate,
  spec: CertificateSpec,
): Promise<NonNullable<IssuedCertificate["body"]>> {
  const { signer, chain, urls } = world.use(AuthorityKeys).issuer(authorityArn);
  const body = isSelfSigned
    ? { certificate: await x509Task("signCertificate", spec, { privateKey: signer.privateKey }) }
    : { certificate: await x509Task("signCertificate", { ...spec, urls }, signer), chain };
  const { issued } = world.use(Authorities);
  await world.store.transact(() => {
    const current = issued.get(arn);
    if (current) issued.put({ ...current, body });
  });
  return body;
}
