import { randomUUID } from "node:crypto";
import { isIP } from "node:net";
import { regionalArn } from "../../../common/arn";
import { type Call, command } from "../../aws/operation";
import { blob, required, structure } from "../../aws/shapes";
import { type Tag, tagList, withTags } from "../../aws/tags";
import { fieldsOfName } from "../../pki/distinguished-names";
import { CLIENT_AUTH } from "../../pki/types";
import type { World } from "../../world/world";
import { Allowance } from "../allowance";
import { type Certificate, daysLeft, type Issued } from "../certificate";
import { Certificates } from "../certificates";
import { resourceNotFound, validationError } from "../errors";
import { type ImportMaterial, readImport } from "../import-material";
import { acmArn, certificateResource } from "../inputs";
import { announceAvailable } from "../lifecycle/announcements";
import { Lifecycle } from "../lifecycle/lifecycle";
import { Materials } from "../materials";
import { checkTags } from "../tags";

export const importCertificate = command({
  name: "ImportCertificate",
  rate: 1,
  input: structure({
    CertificateArn: acmArn,
    Certificate: required(blob({ min: 1, max: 32_768 })),
    PrivateKey: required(blob({ min: 1, max: 5120 })),
    CertificateChain: blob({ min: 1, max: 2_097_152 }),
    Tags: tagList,
  }),
  resource: certificateResource,
  prepare: (input, { world }) => readImport(world, input.Certificate, input.PrivateKey, input.CertificateChain),
  run({ CertificateArn, Tags }, call, material) {
    const { world } = call;
    if (CertificateArn && Tags) throw validationError("Tagging is not permitted on re-import.");
    checkTags(world, Tags ?? []);
    const content = contentOf(material, world.clock.now());
    const current = CertificateArn ? world.use(Certificates).require(call, CertificateArn) : undefined;
    if (current) checkReimport(world, current, content);
    world.use(Allowance).take(call, "IMPORTED", current !== undefined);
    const certificate: Issued = { ...(current ?? newImport(call, Tags)), ...content };
    announceAvailable(world, certificate, current ? "REIMPORT" : "IMPORT");
    world.use(Lifecycle).save(certificate);
    world.use(Materials).keep(certificate, material.certificate, material.chain, material.privateKey);
    return { CertificateArn: certificate.arn };
  },
});

type Content = Pick<Issued, "status" | "domainName" | "names" | "keyAlgorithm" | "body" | "noticedDays">;

function contentOf({ facts, keyAlgorithm }: ImportMaterial, now: number): Content {
  const { authority: _authority, ocspUrls: _ocspUrls, ...kept } = facts;
  const body = { ...kept, madeAt: now };
  const { CommonName } = fieldsOfName(facts.subject);
  const dnsNames = facts.altNames.filter(({ type }) => type === "dns").map(({ value }) => value);
  const domainName = CommonName && !isIP(CommonName) ? CommonName : dnsNames[0];
  const names = dnsNames.length === 0 && domainName ? [domainName] : dnsNames;
  return { status: "ISSUED", domainName, names, keyAlgorithm, body, noticedDays: daysLeft(body, now) };
}

function newImport({ world, account, region }: Call, tags: readonly Tag[] = []): Omit<Certificate, keyof Content> {
  return {
    account,
    region,
    arn: regionalArn("acm", { account, region }, `certificate/${randomUUID()}`),
    sequence: world.nextSequence(),
    type: "IMPORTED",
    createdAt: world.clock.now(),
    transparency: "DISABLED",
    exportOption: "DISABLED",
    tags: withTags([], tags),
    users: [],
    validations: [],
  };
}

function checkReimport({ rules }: World, current: Certificate, next: Content): void {
  if (current.type !== "IMPORTED")
    throw resourceNotFound(`The certificate ARN ${current.arn} is not an imported certificate ARN.`);
  if (next.keyAlgorithm !== current.keyAlgorithm) {
    throw validationError(
      `New certificate has a key of ${next.keyAlgorithm} which is different from ${current.keyAlgorithm} in the current certificate.`,
    );
  }
  if (next.names.length === 0 && current.names.length > 0) {
    throw validationError("New certificate has no domain name, and the currently imported certificate has.");
  }
  const droppable = rules.allowsDroppedUsages
    ? [CLIENT_AUTH, current.keyAlgorithm.startsWith("EC") && "KEY_ENCIPHERMENT"]
    : [];
  const drops = (before: readonly string[] = [], after: readonly string[] = []): boolean =>
    before.some((usage) => !after.includes(usage) && !droppable.includes(usage));
  const missing = (what: string): Error =>
    validationError(`New certificate is missing one or more ${what} supported by the currently imported certificate`);
  if (drops(current.body?.keyUsages, next.body.keyUsages)) throw missing("Key Usages");
  if (drops(current.body?.extendedKeyUsages, next.body.extendedKeyUsages)) throw missing("Extended Key Usages");
}
