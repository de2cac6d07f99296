import { randomUUID } from "node:crypto";
import type { Aws } from "./backend";

export const LOAD_BALANCER =
  "arn:aws:elasticloadbalancing:us-east-1:000000000000:loadbalancer/app/web/50dc6c495c0c9188";

export async function createZone({ route53 }: Aws, Name = "example.com", more = {}) {
  const { HostedZone, DelegationSet } = await route53.createHostedZone({
    Name,
    CallerReference: randomUUID(),
    ...more,
  });
  return { id: HostedZone.Id, nameServers: DelegationSet?.NameServers };
}

export function changeRecord({ route53 }: Aws, zone, Action, { Name, Type, Value }) {
  const ResourceRecords = [Value].flat().map((each) => ({ Value: each }));
  const Changes = [{ Action, ResourceRecordSet: { Name, Type, TTL: 60, ResourceRecords } }];
  return route53.changeResourceRecordSets({ HostedZoneId: zone.id, ChangeBatch: { Changes } });
}

export const writeRecord = (aws: Aws, zone, record) => changeRecord(aws, zone, "UPSERT", record);
export const deleteRecord = (aws: Aws, zone, record) => changeRecord(aws, zone, "DELETE", record);

/** A record at a DNS host outside AWS. */
export function writeOutside(aws: Aws, { Name, Type, Value }) {
  return aws.control("PUT", `dns/${Name}/${Type}`, { values: [Value].flat() });
}

/** A handle on a certificate, for the questions that tests keep asking. */
export function certificateAt(aws: Aws, CertificateArn: string) {
  const detail = async (): Promise<any> => (await aws.acm.describeCertificate({ CertificateArn })).Certificate;
  const usage = (method, more = {}) =>
    aws.control(method, "usage", { certificateArn: CertificateArn, resourceArn: LOAD_BALANCER, ...more });
  return {
    arn: CertificateArn,
    CertificateArn,
    detail,
    status: async () => (await detail()).Status,
    records: async () => (await detail()).DomainValidationOptions.map((option) => option.ResourceRecord),
    findings: () => aws.explain(CertificateArn),
    codes: async () => (await aws.explain(CertificateArn)).map((finding) => finding.code),
    use: (more?) => usage("PUT", more),
    release: () => usage("DELETE"),
    events: async () => (await aws.control("GET", `events?resource=${CertificateArn}`)).events,
    mail: async () =>
      (await aws.control("GET", "mail")).messages.filter((mail) => mail.certificateArn === CertificateArn),
    /** Moves the clock to this many days before the certificate's end. */
    async advanceTo(daysLeft: number) {
      const target = (await detail()).NotAfter.getTime() - daysLeft * 86_400_000;
      await aws.advance(`${(target - Date.parse((await aws.control("GET", "clock")).now)) / 1000}s`);
    },
  };
}

/** By DNS, unless `more` says otherwise. */
export async function request(aws: Aws, DomainName = "example.com", more: any = {}) {
  const { CertificateArn } = await aws.acm.requestCertificate({ DomainName, ValidationMethod: "DNS", ...more });
  return certificateAt(aws, CertificateArn);
}

/** Validated by records outside AWS. */
export async function issued(aws: Aws, DomainName = "example.com", more = {}) {
  const certificate = await request(aws, DomainName, more);
  for (const record of await certificate.records()) await writeOutside(aws, record);
  return certificate;
}

/** Checks an AWS error's code, its message if one is given, and that it is a client error. */
export async function expectError(call: Promise<unknown>, name: string, message?: string | RegExp) {
  const error: any = await call.then(
    () => new Error("The call succeeded."),
    (thrown) => thrown,
  );
  const expected = message instanceof RegExp ? expect.stringMatching(message) : (message ?? expect.any(String));
  expect({ name: error.name, message: error.message }).toEqual({ name, message: expected });
  expect(error.$metadata.httpStatusCode).toBeLessThan(500);
}
