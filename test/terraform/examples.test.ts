import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { backend } from "../support/backend";
import { CLI, describeWith, findTofu, onPath, ROOT, start, succeed, temporaryFolder } from "../support/tools";

const EXAMPLES = join(ROOT, "examples", "terraform");

/** A copy of an example, and the `localacm run` line at its head. */
async function example(name, binary) {
  const cwd = temporaryFolder();
  cpSync(join(EXAMPLES, name), cwd, { recursive: true });
  const source = readFileSync(join(cwd, "main.tf"), "utf8");
  const flags = source
    .match(/^# +localacm run (.*?) ?-- terraform/m)![1]
    .split(" ")
    .filter(Boolean);
  const aws = await backend({ account: source.match(/--account (\d+)/)?.[1] });
  const line = (command, more) => [
    ...[CLI, "run", ...flags, ...(flags.includes("--fresh") ? [] : ["--endpoint", aws.endpoint])],
    ...["--", binary, command, "-no-color", ...(/apply|destroy/.test(command) ? ["-auto-approve"] : []), ...more],
  ];
  const terraform = (command, ...more) => succeed(process.execPath, line(command, more), { cwd });
  const describeCertificate = async (CertificateArn) => {
    const [region, account] = CertificateArn.split(":").slice(3);
    return (await aws.as({ region, account }).acm.describeCertificate({ CertificateArn })).Certificate;
  };
  return {
    aws,
    terraform,
    begin: (command, ...more) => start(process.execPath, line(command, more), { cwd }),
    prepare: () => succeed("sh", ["-c", source.match(/^# +(openssl .*)/m)![1]], { cwd }),
    /** The certificates that an apply printed as its outputs. */
    outputs: (printed) =>
      Promise.all(
        printed
          .split("\nOutputs:")[1]
          .match(/arn:aws:acm:[^"]+/g)
          .map(describeCertificate),
      ),
    async plansEmptyAndDestroys([{ CertificateArn }], ...variables) {
      await terraform("plan", "-detailed-exitcode", ...variables);
      await terraform("destroy", ...variables);
      await expect(describeCertificate(CertificateArn)).rejects.toThrow("Could not find");
    },
  };
}

const plain = (count) => async (it) => {
  const certificates = await it.outputs(await it.terraform("apply"));
  expect(certificates).toMatchObject(Array(count).fill({ Status: "ISSUED" }));
  await it.plansEmptyAndDestroys(certificates);
};

const STORIES = {
  wildcard: plain(1),
  "two-regions": plain(2),
  "cross-account": plain(1),
  "private-ca": plain(1),

  async "cloudfront-site"(it) {
    expect((await it.begin("apply", "-var=certificate_region=eu-west-1").done).stderr).toContain("WRONG_REGION");
    await it.terraform("destroy");
    const certificates = await it.outputs(await it.terraform("apply"));
    expect(certificates).toMatchObject([{ InUseBy: [expect.stringContaining(":distribution/")] }]);
    await it.plansEmptyAndDestroys(certificates);
  },

  async "load-balancer"(it) {
    const [{ InUseBy }] = await it.outputs(await it.terraform("apply"));
    expect(InUseBy).toEqual([expect.stringContaining(":loadbalancer/app/app/")]);
    const replaced = await it.outputs(await it.terraform("apply", "-var=name=shop.example.com"));
    expect(replaced).toMatchObject([{ DomainName: "shop.example.com", InUseBy }]);
    await it.plansEmptyAndDestroys(replaced, "-var=name=shop.example.com");
  },

  async "re-import"(it) {
    await it.prepare();
    const [first] = await it.outputs(await it.terraform("apply"));
    await it.prepare();
    const [second] = await it.outputs(await it.terraform("apply"));
    expect(second.CertificateArn).toBe(first.CertificateArn);
    expect(second.Serial).not.toBe(first.Serial);
    await it.plansEmptyAndDestroys([second]);
  },

  async email(it) {
    const applying = it.begin("apply");
    await applying.printed(/aws_acm_certificate_validation.shop: Creating/);
    const { messages } = await it.aws.control("GET", "mail");
    await it.aws.control("POST", `mail/${messages[0].id}/approve`);
    const certificates = await it.outputs((await applying.done).stdout);
    expect(certificates).toMatchObject([{ Status: "ISSUED" }]);
    await it.plansEmptyAndDestroys(certificates);
  },

  async "module-test"(it) {
    await it.terraform("init");
    expect(await it.terraform("test")).toContain("3 passed, 0 failed");
  },
};

test("every Terraform example has its test", () => {
  expect(Object.keys(STORIES).sort()).toEqual(readdirSync(EXAMPLES).sort());
});

for (const [tool, binary] of Object.entries({ terraform: onPath("terraform"), tofu: findTofu() })) {
  describeWith(tool, binary, `the examples on ${tool}`, () => {
    test.each(Object.keys(STORIES))("%s", async (name) => STORIES[name](await example(name, binary)), 120_000);
  });
}
