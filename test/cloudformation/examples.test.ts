import { X509Certificate } from "node:crypto";
import { readdirSync } from "node:fs";
import { EXAMPLES, example, parameters, stacks } from "./support";

const ZONE = { HostedZoneId: "ZCOM" };
const approve = async (aws) => {
  const [message] = (await aws.control("GET", "mail")).messages;
  expect(String(message.to)).toMatch(/@example\.com$/);
  await aws.control("POST", `mail/${message.id}/approve`);
};

/** The parameters of each, what it waits for, and how many entries it leaves in InUseBy. */
const COMPLETING = {
  "api-gateway-domain.yaml": { given: ZONE, users: 3 },
  "cloudfront-site.yaml": { given: ZONE, users: 1 },
  "email.yaml": { help: approve },
  "load-balancer.yaml": { given: { ...ZONE, VpcId: "vpc-1", SubnetIds: "subnet-1,subnet-2" }, users: 1 },
  "private-ca.yaml": {},
  "several-zones.yaml": { given: { ComZoneId: "ZCOM", NetZoneId: "ZNET" } },
  "validation-by-hand.yaml": { help: (aws) => aws.validateByHand() },
  "wildcard-and-apex.yaml": { given: ZONE },
};

test("every example is run here", () => {
  expect(readdirSync(EXAMPLES)).toEqual([...Object.keys(COMPLETING), "hangs.yaml"].sort());
});

test.each(Object.entries(COMPLETING))(
  "%s completes and is deleted",
  async (name, { given = {}, help, users = 0 }: any) => {
    const aws = await stacks();
    const status = await aws.create(example(name), parameters(given));
    if (help) {
      expect(status).toBe("CREATE_IN_PROGRESS");
      await help(aws);
    }
    expect([await aws.settled(), await aws.findings()]).toEqual(["CREATE_COMPLETE", []]);
    const certificate = await aws.certificateOf();
    expect(certificate).toMatchObject({ Status: "ISSUED", CertificateArn: (await aws.outputs()).CertificateArn });
    expect(certificate.InUseBy).toHaveLength(users);
    await aws.remove();
    expect([await aws.settled(), await aws.certificates()]).toEqual(["DELETE_COMPLETE", []]);
    expect((await aws.records()).filter(({ Type }) => Type !== "CNAME")).toEqual([]);
  },
);

test("hangs.yaml hangs, and completes with the fix in its comment", async () => {
  const aws = await stacks();
  expect(await aws.create(example("hangs.yaml"), parameters(ZONE))).toBe("CREATE_IN_PROGRESS");
  expect(await aws.findings()).toMatchObject([{ code: "RECORD_MISSING", domain: "api.example.com" }]);
  await aws.remove();
  const fixed = example("hangs.yaml").replace("- DomainName: example.com", "- DomainName: api.example.com");
  expect(await aws.create(fixed, parameters(ZONE))).toBe("CREATE_COMPLETE");
});

test("cloudfront-site.yaml rolls back outside us-east-1", async () => {
  const aws = (await stacks()).in({ region: "us-west-2" });
  expect(await aws.create(example("cloudfront-site.yaml"), parameters(ZONE))).toBe("ROLLBACK_COMPLETE");
  expect(await aws.failure()).toMatch(
    /^Resource handler returned message: "Invalid request provided: The specified SSL certificate doesn't exist, isn't in us-east-1 region, isn't valid, or doesn't include a valid certificate chain\. \(Service: CloudFront, Status Code: 400, Request ID: [\w-]+\)" \(RequestToken: [\w-]+, HandlerErrorCode: InvalidRequest\)$/,
  );
  expect(await aws.findings()).toMatchObject([{ code: "WRONG_REGION", logicalId: "Distribution" }]);
});

test("private-ca.yaml gives a certificate that its root signed, and fails without its DependsOn", async () => {
  const aws = await stacks();
  await aws.create(example("private-ca.yaml"));
  await aws.settled();
  const root = await aws.pca.getCertificateAuthorityCertificate({
    CertificateAuthorityArn: await aws.physicalId("Authority"),
  });
  const leaf = await aws.acm.getCertificate({ CertificateArn: await aws.physicalId("Certificate") });
  expect(new X509Certificate(leaf.Certificate!).verify(new X509Certificate(root.Certificate!).publicKey)).toBe(true);

  await aws.create(example("private-ca.yaml").replace(/.*DependsOn.*\n/, ""), { StackName: "early" });
  expect([await aws.settled("early"), await aws.codes("early")]).toEqual(["ROLLBACK_COMPLETE", ["PCA_INVALID_STATE"]]);
});
