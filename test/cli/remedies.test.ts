// From a symptom to its fix, with nothing but what is printed.
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { changeRecord, createZone, issued, request, writeOutside } from "../support/acm";
import { backend } from "../support/backend";
import { describeWithOpenssl, importInput, makeCertificate } from "../support/openssl";
import { CLI, describeWith, onPath, succeed } from "../support/tools";
import { shell } from "./support";

describeWith("sh", onPath("sh"), "the command that ends a fix can be pasted", () => {
  async function paste(aws, certificate, code) {
    const [finding] = await certificate.findings();
    expect(finding.code).toBe(code);
    const command = finding.fix.slice(finding.fix.lastIndexOf(": localacm ") + 2);
    const env = { NODE: process.execPath, CLI, LOCALACM_ENDPOINT: aws.endpoint };
    await succeed("sh", ["-c", `localacm() { "$NODE" "$CLI" "$@"; }; ${command}`], { env });
    expect([await certificate.status(), await certificate.findings()]).toEqual(["ISSUED", []]);
  }

  test("for a record whose name was doubled", async () => {
    const aws = await backend();
    const certificate = await request(aws);
    const [record] = await certificate.records();
    await writeOutside(aws, { ...record, Name: `${record.Name}example.com` });
    await paste(aws, certificate, "RECORD_NAME_DOUBLED");
  });

  test("for CAA records, which it keeps as they are", async () => {
    const aws = await backend();
    const certificate = await issued(aws);
    const Value = `0 issue "other.org; note='$HOME'"`;
    await writeOutside(aws, { Name: "example.com", Type: "CAA", Value });
    await paste(aws, certificate, "CAA_FORBIDS");
    expect(await aws.server.dns.resolve("example.com", "CAA")).toEqual([Value, '0 issue "amazon.com"']);
  });

  test("for mail that went to a subdomain", async () => {
    const aws = await backend();
    const certificate = await request(aws, "*.sub.example.co.uk", { ValidationMethod: "EMAIL" });
    expect((await certificate.findings())[0].message).toContain("Nothing was sent to example.co.uk.");
    await paste(aws, certificate, "AWAITING_EMAIL");
  });
});

async function headings(server) {
  await server.control("POST", "stop");
  return (await server.done).stderr.match(/^\S.*/gm);
}

describeWithOpenssl("serve", () => {
  test("says once what lies behind a reply that misleads", async () => {
    const server = await (await shell()).serve();
    const { pem, key } = makeCertificate();
    const refused = (call) => expect(call).rejects.toThrow();
    await refused(server.acm.importCertificate(importInput({ pem: pem + pem, key })));
    await refused(server.acm.importCertificate(importInput({ pem: pem.replaceAll("\n", " \n"), key })));
    await refused(request(server, "example.com", { SubjectAlternativeNames: ["api.example.com."] }));
    await refused(request(server, "not a name"));
    const [record] = await (await request(server, "example.com", { KeyAlgorithm: "EC_prime256v1" })).records();
    const zone = await createZone(server);
    await changeRecord(server, zone, "CREATE", record);
    await refused(changeRecord(server, zone, "CREATE", record));
    await server.acm.listCertificates({});
    await server.acm.listCertificates({});
    expect(await headings(server)).toEqual([
      ...["localacm: About ImportCertificate:", "PEM_SEVERAL_CERTIFICATES Certificate"],
      ...["localacm: About ImportCertificate:", "PEM_TRAILING_SPACE Certificate"],
      ...["localacm: About RequestCertificate:", "NAME_ENDS_WITH_DOT api.example.com."],
      ...["localacm: About ChangeResourceRecordSets:", "RECORD_SHARED example.com"],
      ...["localacm: About ListCertificates:", "KEY_NOT_LISTED example.com"],
    ]);
  });
});

test("serve says why a request or a stack failed, and lets a stack speak for its certificate", async () => {
  const server = await (await shell()).serve("--zone example.com=Z1");
  const deploy = async (StackName, names, optionNames) => {
    const Properties = {
      DomainName: names[0],
      SubjectAlternativeNames: names,
      ValidationMethod: "DNS",
      DomainValidationOptions: optionNames.map((DomainName) => ({ DomainName, HostedZoneId: "Z1" })),
    };
    const TemplateBody = JSON.stringify({
      Resources: { Site: { Type: "AWS::CertificateManager::Certificate", Properties } },
    });
    return (await new CloudFormation(server.config).createStack({ StackName, TemplateBody })).StackId;
  };
  const failed = await request(server, "shop.test");
  const both = ["example.com", "*.example.com"];
  const [repeated, misnamed] = [await deploy("a", both, both), await deploy("b", ["api.example.com"], ["example.com"])];
  await server.printed(/The entry for example.com matches no name on the certificate/);
  expect(await headings(server)).toEqual([
    ...[`localacm: ${failed.arn} has failed:`, "INVALID_PUBLIC_DOMAIN shop.test"],
    ...[`localacm: ${repeated} has failed:`, "OPTION_REPEATED example.com"],
    ...[`localacm: ${misnamed} is waiting:`, "RECORD_MISSING api.example.com"],
  ]);
});
