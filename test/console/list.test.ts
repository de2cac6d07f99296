import { certificateAt, createZone, issued, LOAD_BALANCER, request, writeRecord } from "../support/acm";
import { backend } from "../support/backend";
import { describeWithOpenssl, importInput, makeCertificate, privateKey } from "../support/openssl";
import {
  alertOf,
  allCertificates,
  button,
  card,
  cellsOf,
  columnOf,
  describeInBrowser,
  download,
  factsOf,
  field,
  heading,
  open,
  openCertificate,
  press,
  sees,
  settles,
} from "./browser";

const namesIn = (page) => columnOf(page, "Certificates");
const tagsOf = async ({ acm }, { CertificateArn }) => (await acm.listTagsForCertificate({ CertificateArn })).Tags;

describeInBrowser("the console's list of certificates", () => {
  test("UI-1: /acm/home introduces the service, until there is a certificate", async () => {
    const aws = await backend();
    const page = await open(aws, "/acm/home?region=us-east-1");
    await button(page, "Get Started").waitFor();
    const sections = await page.getByRole("navigation", { name: "Sections" }).getByRole("link").allInnerTexts();
    expect(sections).toEqual(["Certificate Manager", "Private CAs", "Stacks", "Mailbox", "Health"]);
    expect(await button(page, "Import a certificate").count()).toBe(1);
    expect(await button(page, "Request a certificate").count()).toBe(1);
    await press(page, "Get Started");
    await heading(page, "Request a certificate").waitFor();
    await press(page, "Cancel");
    await request(aws);
    await settles(() => namesIn(page), ["example.com"]);
  });

  test("UI-2, OPS-2: one row for each certificate of any key, kept up to date, with the columns that the gear picks", async () => {
    const aws = await backend();
    const zone = await createZone(aws);
    const site = await request(aws, "example.com", {
      SubjectAlternativeNames: ["*.example.com"],
      Tags: [{ Key: "team", Value: "web" }],
    });
    await (await issued(aws, "example.org", { KeyAlgorithm: "EC_prime256v1" })).use();
    const page = await open(aws);
    await settles(
      () => cellsOf(page, "Certificates"),
      [
        ["Domain Name", "Additional Names", "Status", "In Use?"],
        ["example.org", "", "Issued", "Yes"],
        ["example.com", "*.example.com", "Pending validation RECORD_MISSING", "No"],
      ],
    );
    await writeRecord(aws, zone, (await site.records())[0]);
    await settles(() => columnOf(page, "Certificates", 2), ["Issued", "Issued"]);

    await press(page, "Choose columns");
    for (const column of ["Additional Names", "Key Algorithm", "Tag: team"]) await field(page, column).click();
    await page.reload();
    await settles(
      () => cellsOf(page, "Certificates"),
      [
        ["Domain Name", "Status", "In Use?", "Key Algorithm", "Tag: team"],
        ["example.org", "Issued", "Yes", "EC_prime256v1", ""],
        ["example.com", "Issued", "No", "RSA_2048", "web"],
      ],
    );
  });

  test("filters, sorts and pages, and never acts on a row that is out of sight", async () => {
    const aws = await backend();
    for (let number = 1; number <= 51; number++) await request(aws, `host${number}.example.com`);
    await issued(aws, "example.org", { Tags: [{ Key: "team", Value: "web" }] });
    const page = await open(aws);
    await press(page, "Domain Name", "Next page");
    await settles(() => namesIn(page), ["host50.example.com", "host51.example.com"]);
    await field(page, "Select host51.example.com").check();
    await field(page, "Filter certificates").fill("TEAM=web example");
    await settles(() => namesIn(page), ["example.org"]);
    await press(page, "Actions");
    expect(await button(page, "Delete").isDisabled()).toBe(true);
    await page.getByLabel("Only those with findings (51)").check();
    await heading(page, "No certificate matches").waitFor();
  });

  test("UI-3: the expanded row has details and tags, and the renewal status once renewal has started", async () => {
    const aws = await backend();
    const certificate = await issued(aws, "example.com", { Tags: [{ Key: "team", Value: "web" }] });
    await certificate.use();
    const page = await open(aws);
    await press(page, "Details of example.com");
    const details = () => factsOf(card(page, "Details"));
    const { Serial } = await certificate.detail();
    await settles(
      details,
      expect.objectContaining({ ARN: certificate.arn, "Serial number": Serial, "In use by": LOAD_BALANCER }),
    );
    expect(await details()).not.toHaveProperty("Renewal Status");
    expect(await factsOf(card(page, "Tags"))).toEqual({ team: "web" });

    await certificate.advanceTo(40);
    const renewed = { "Renewal Status": "Success", "Serial number": (await certificate.detail()).Serial };
    await settles(details, expect.objectContaining(renewed));
  });

  test("UI-3: offers each action only where it applies, and deletes what it can of a selection", async () => {
    const aws = await backend();
    await request(aws, "example.net", { ValidationMethod: "EMAIL" });
    await (await issued(aws, "example.org")).use();
    const page = await open(aws);
    const offered = () => page.locator(".panel button:enabled").allInnerTexts();
    await field(page, "Select example.net").check();
    await press(page, "Actions");
    await settles(
      () => page.locator(".panel button").allInnerTexts(),
      ["Delete", "Resend validation email", "Export (private certificates only)", "Reimport certificate"],
    );
    expect(await offered()).toEqual(["Delete", "Resend validation email"]);
    await field(page, "Select all").check();
    await press(page, "Actions");
    await settles(offered, ["Delete"]);

    await press(page, "Delete");
    const dialog = page.getByRole("dialog");
    await press(dialog, "Delete");
    expect(await alertOf(dialog)).toMatch(/^ResourceInUseException: /);
    await heading(dialog, "Delete 1 certificate?").waitFor();
    expect((await allCertificates(aws)).map(({ DomainName }) => DomainName)).toEqual(["example.org"]);
  });

  test("UI-11: adds, changes, renames and deletes tags, and a refusal changes none", async () => {
    const aws = await backend();
    const Tags = ["a", "b", "c"].map((Key) => ({ Key, Value: "1" }));
    const certificate = await request(aws, "example.com", { Tags });
    const page = await openCertificate(aws, certificate.arn);
    await press(page, "Edit");
    await field(page, "Value of tag 1").fill("zwölf");
    await field(page, "Key of tag 2").fill("renamed");
    await press(page, "Delete tag 3", "Add Tag");
    for (const [key, refusal] of [
      ["aws:mine", "InvalidTagException"],
      ["a", 'The key "a" is used twice.'],
    ]) {
      await field(page, "Key of tag 3").fill(key);
      await press(page, "Save");
      await sees(page.getByRole("alert"), refusal);
      expect(await tagsOf(aws, certificate)).toEqual(Tags);
    }

    await aws.acm.addTagsToCertificate({ CertificateArn: certificate.arn, Tags: [{ Key: "meanwhile", Value: "2" }] });
    await field(page, "Key of tag 3").fill("new");
    await press(page, "Save");
    await sees(page, "The tags were saved.");
    const saved = Object.fromEntries((await tagsOf(aws, certificate)).map(({ Key, Value }) => [Key, Value ?? ""]));
    expect(saved).toEqual({ a: "zwölf", renamed: "1", new: "", meanwhile: "2" });
  });

  test("UI-11: renames one of fifty tags, and keeps it if the new key is refused", async () => {
    const aws = await backend();
    const Tags = Array.from({ length: 50 }, (_, number) => ({ Key: `key${number}`, Value: "v" }));
    const certificate = await request(aws, "example.com", { Tags });
    const page = await openCertificate(aws, certificate.arn);
    await press(page, "Edit");
    await field(page, "Key of tag 50").fill("aws:mine");
    await press(page, "Save");
    await sees(page, "InvalidTagException");
    expect(await tagsOf(aws, certificate)).toEqual(Tags);
    await field(page, "Key of tag 50").fill("last");
    await press(page, "Save");
    await sees(page, "The tags were saved.");
    expect(await tagsOf(aws, certificate)).toEqual([...Tags.slice(0, 49), { Key: "last", Value: "v" }]);
  });

  describeWithOpenssl("with an imported certificate", () => {
    test("names, tags and subjects stay text in the page and in the CSV", async () => {
      const aws = await backend();
      const name = '=HYPERLINK("x"),<img src=x onerror=alert(1)>';
      const made = makeCertificate({ subject: `/CN=${name}/O=<b>Zoë<\\/b>`, key: privateKey("EC_prime256v1") });
      const Tags = [{ Key: "@cost", Value: "+1 zwölf" }];
      const { CertificateArn } = await aws.acm.importCertificate({ ...importInput(made), Tags });
      const page = await open(aws);
      await press(page, `Details of ${name}`);
      const { Subject } = await certificateAt(aws, CertificateArn).detail();
      await settles(() => factsOf(card(page, "Details")), expect.objectContaining({ Subject, Issuer: "<b>Zoë</b>" }));
      expect(await namesIn(page)).toEqual([name]);
      expect(await page.locator("main :is(img, b)").count()).toBe(0);

      await press(page, "Choose columns");
      await field(page, "Tag: @cost").check();
      expect((await download(button(page, "Save the list as CSV"))).text).toBe(
        "\ufeffDomain Name,Additional Names,Status,In Use?,Tag: @cost\r\n" +
          `"'=HYPERLINK(""x""),<img src=x onerror=alert(1)>",,Issued,No,'+1 zwölf\r\n`,
      );
    });
  });
});
