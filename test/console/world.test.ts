import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { CloudTrail } from "@aws-sdk/client-cloudtrail";
import { createZone, issued, request } from "../support/acm";
import { backend } from "../support/backend";
import { ROOT } from "../support/tools";
import {
  alertOf,
  allCertificates,
  button,
  card,
  cellsOf,
  columnOf,
  describeInBrowser,
  field,
  follow,
  heading,
  open,
  openCertificate,
  press,
  requestPublic,
  sees,
  settles,
} from "./browser";

/** Issued and in use, but with its record gone, so that renewal is held up. */
async function unrenewable(aws) {
  const certificate = await issued(aws);
  await certificate.use();
  await aws.control("DELETE", `dns/${(await certificate.records())[0].Name}/CNAME`);
  return certificate;
}

describeInBrowser("the world around the certificates, in the console", () => {
  test("a time line tells what has happened and what will, and moves the clock", async () => {
    const aws = await backend();
    const certificate = await unrenewable(aws);
    const page = await openCertificate(aws, certificate.arn);
    const titles = () => card(page, "Time line").locator("li strong").allInnerTexts();
    await settles(titles, ["Requested", "Issued", "Renewal starts", "Expires"]);
    await sees(page.getByRole("list", { name: "Findings" }), "the certificate is not renewed");

    await press(page, "Jump to: Renewal starts");
    await settles(titles, ["Requested", "Issued", "Renewal started", "Expires"]);
    expect((await certificate.detail()).RenewalSummary.RenewalStatus).toBe("PENDING_VALIDATION");
    await press(page, "Jump to: Expires");
    await settles(titles, [
      "Requested",
      "Issued",
      "Renewal started",
      "Expiry announced",
      "Renewal needs action",
      "Expired",
    ]);
    await sees(page, "30 notices, the latest with 1 day left.");
    expect(await certificate.status()).toBe("EXPIRED");
  });

  test("the clock advances by a duration, and refuses what is none", async () => {
    const aws = await backend();
    await request(aws);
    const page = await open(aws);
    await press(page, "Clock");
    await field(page, "Duration").fill("soon");
    await press(page, "Advance");
    expect(await alertOf(page)).toMatch(/"soon" is not a duration/);
    await field(page, "Duration").fill("2d 24h");
    await press(page, "Advance");
    await settles(() => columnOf(page, "Certificates", 2), ["Timed out RECORD_MISSING"]);
    const today = () => aws.server.clock.now().toISOString().slice(0, 10);
    await settles(async () => (await button(page, "Clock").innerText()).includes(today()), true);
  });

  test("UI-12: the event log is filtered by service and by category", async () => {
    const aws = await backend();
    const certificate = await unrenewable(aws);
    await (await issued(aws.as({ account: "111111111111" }), "example.org")).use();
    await certificate.advanceTo(40);
    const page = await open(aws);
    await follow(page, "Health");
    const filter = async (name, value) => {
      await field(page, "Filter by tags or attributes").selectOption(name);
      await field(page, "Value").selectOption(value);
      await press(page, "Apply");
    };
    await filter("Service", "Certificate Manager");
    await filter("Event category", "Issue");
    await heading(page, "No event matches").waitFor();
    await filter("Event category", "Scheduled Change");
    await settles(
      () => columnOf(page, "Event log"),
      [
        "The certificate for example.com could not be renewed (PENDING_DOMAIN_VALIDATION) and expires in 45 days. AWS_ACM_RENEWAL_STATE_CHANGE",
      ],
    );
    await press(page, "EventBridge");
    await settles(() => columnOf(page, "EventBridge"), ["example.com · ISSUANCE ACM Certificate Available"]);
  });

  test("a stack that hangs shows why, and completes once the console has written the record", async () => {
    const aws = await backend();
    const zone = await createZone(aws);
    const page = await open(aws, "/_localacm/console/#/stacks");
    await heading(page, "No stacks").waitFor();
    await new CloudFormation(aws.config).createStack({
      StackName: "site",
      TemplateBody: readFileSync(join(ROOT, "examples/cloudformation/hangs.yaml"), "utf8"),
      Parameters: [{ ParameterKey: "HostedZoneId", ParameterValue: zone.id.split("/").pop() }],
    });
    await settles(() => columnOf(page, "Stacks", 1), ["CREATE_IN_PROGRESS RECORD_MISSING"]);
    await follow(page, "site");
    await sees(page.getByRole("list", { name: "Findings" }), (await aws.explain("site"))[0].fix);
    await follow(page, /^arn:aws:acm:/);
    await press(page, "Create record in Route 53");
    await card(page, "Validation complete").waitFor();
    await page.goBack();
    await settles(async () => (await cellsOf(page, "Events"))[1]?.slice(1, 3), ["site", "CREATE_COMPLETE"]);
    expect(await columnOf(page, "Resources", 2)).toEqual(["CREATE_COMPLETE"]);
  });

  test("opens where the certificates are, and switches account and region", async () => {
    const aws = await backend();
    await request(aws.as({ region: "eu-west-1" }), "example.org");
    await request(aws.as({ account: "111111111111" }), "example.net");
    const page = await open(aws);
    await settles(() => columnOf(page, "Certificates"), ["example.org"]);
    await press(page, "Account and region");
    await follow(page, "111111111111 · us-east-1");
    await settles(() => columnOf(page, "Certificates"), ["example.net"]);
    await press(page, "Account and region");
    await field(page, "Region").fill("ap-south-1");
    await press(page, "Switch");
    await button(page, "Get Started").waitFor();
    await requestPublic(page, ["example.com"]);
    expect(await allCertificates(aws.as({ account: "111111111111", region: "ap-south-1" }))).toHaveLength(1);
  });

  test("a certificate is requested, validated and deleted by keyboard alone", async () => {
    const aws = await backend({ zone: ["example.com"] });
    const page = await open(aws);
    const isFocused = (target) => target.evaluate((element) => element === document.activeElement);
    const reach = async (target, key = "Tab") => {
      for (let presses = 0; !(await isFocused(target)); presses++) {
        if (presses === 40) throw new Error(`The keyboard does not reach ${target}.`);
        await page.keyboard.press(key);
      }
    };
    const use = async (target, key?) => reach(target, key).then(() => page.keyboard.press("Enter"));
    await use(button(page, "Skip to the content"));
    await use(button(page, "Get Started"));
    await use(page.getByLabel("Request a public certificate"));
    await settles(() => isFocused(field(page, "Domain name")), true);
    await page.keyboard.type("example.com\n");
    await use(page.getByRole("radio", { name: "DNS validation" }));
    for (const name of ["Confirm and request", "Create record in Route 53"]) await use(button(page, name));
    await card(page, "Validation complete").waitFor();
    await use(button(page, "Continue"));

    await reach(field(page, "Filter certificates"), "/");
    await reach(field(page, "Select example.com"));
    await page.keyboard.press("Space");
    await use(button(page, "Actions"), "Shift+Tab");
    await use(button(page, "Delete"), "ArrowDown");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "hidden" });
    await settles(() => isFocused(button(page, "Actions")), true);
    await page.keyboard.press("Enter");
    await use(button(page, "Delete"), "ArrowDown");
    await use(button(page.getByRole("dialog"), "Delete"));
    await button(page, "Get Started").waitFor();
    expect(await allCertificates(aws)).toEqual([]);
  });

  test("follows the system's theme, unless another was chosen", async () => {
    const page = await open(await backend(), undefined, { colorScheme: "dark" });
    const isDark = () => page.evaluate("parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 128");
    expect(await isDark()).toBe(true);
    await press(page, "Theme", "Light");
    await page.reload();
    expect(await isDark()).toBe(false);
  });

  test("TRAIL-1: asks for the backend's token, works under --enforce-iam, and shows in the trail", async () => {
    const aws = await backend({ token: "s3cret-token", enforceIam: true });
    const page = await open(aws, "/");
    await field(page, "Token").fill("guess");
    await press(page, "Sign in");
    expect(await alertOf(page)).toBe("That is not this backend's token.");
    await field(page, "Token").fill("s3cret-token");
    await press(page, "Sign in");
    await button(page, "Get Started").waitFor();
    await page.reload();
    await requestPublic(page, ["example.com"]);
    const { Events } = await new CloudTrail(aws.server.clientConfig).lookupEvents({
      LookupAttributes: [{ AttributeKey: "EventName", AttributeValue: "RequestCertificate" }],
    });
    expect(Events.map((event) => JSON.parse(event.CloudTrailEvent).userAgent)).toEqual(["signin.amazonaws.com"]);
  });

  test("says when the backend has gone, and catches up with the next one", async () => {
    const first = await backend();
    await request(first, "example.org");
    const page = await open(first);
    await settles(() => columnOf(page, "Certificates"), ["example.org"]);
    await first.server.close();
    await sees(page, "Reconnecting");
    await request(await backend({ port: first.server.port }), "example.net");
    await settles(() => columnOf(page, "Certificates"), ["example.net"]);
    expect(await page.getByRole("alert").count()).toBe(0);
  });
});
