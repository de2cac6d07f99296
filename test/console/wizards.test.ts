import { createPrivateKey, X509Certificate } from "node:crypto";
import { certificateAt, createZone, request, writeOutside, writeRecord } from "../support/acm";
import { backend } from "../support/backend";
import { describeWithOpenssl, makeCertificate, privateKey } from "../support/openssl";
import {
  alertOf,
  allCertificates,
  button,
  card,
  columnOf,
  describeInBrowser,
  download,
  factsOf,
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

const CREATE_RECORD = "Create record in Route 53";
const mx = (aws, Name) => writeOutside(aws, { Name, Type: "MX", Value: "10 mail.example.net" });
const mailboxesAt = (domain) =>
  ["admin", "administrator", "hostmaster", "postmaster", "webmaster"].map((mailbox) => `${mailbox}@${domain}`);
const nameRow = (page, name) => page.locator(`.proofs > li:has(.name:text-is("${name}"))`);

describeInBrowser("the console's wizards", () => {
  test("UI-4, UI-5, UI-6, DNS-6: requests a public certificate, and writes its record to Route 53", async () => {
    const aws = await backend();
    const zone = await createZone(aws);
    const page = await open(aws);
    await press(page, "Get Started");
    await page.getByLabel("Request a public certificate").check();
    await press(page, "Request a certificate", "Next");
    expect(await alertOf(page)).toBe("Enter at least one domain name.");
    await field(page, "Domain name").fill(" Example.com. ");
    await press(page, "Add more names");
    await field(page, "Additional name 1").fill("bücher.example.com");
    await press(page, "Next");
    await sees(page, /"bücher.example.com" is not a domain name .* Punycode/);
    await field(page, "Additional name 1").fill("*.example.com");
    await press(page, "Next", "Review and request");
    await settles(
      () => factsOf(page),
      expect.objectContaining({ "Domain name": "example.com", "Validation method": "DNS validation" }),
    );
    expect(await allCertificates(aws)).toEqual([]);
    await press(page, "Confirm and request");

    await heading(page, "Step 4: Validation").waitFor();
    const [made] = await allCertificates(aws);
    expect(made.SubjectAlternativeNames).toEqual(["example.com", "*.example.com"]);
    const { Name, Value } = made.DomainValidationOptions[0].ResourceRecord;
    await settles(() => factsOf(page), expect.objectContaining({ "CNAME name": Name, "CNAME value": Value }));
    expect(await download(button(page, "Export DNS configuration to a file"))).toEqual({
      name: "DNS_Configuration.csv",
      text: `Domain Name,Record Name,Record Type,Record Value\r\nexample.com,${Name},CNAME,${Value}\r\n*.example.com,${Name},CNAME,${Value}\r\n`,
    });

    // The step is skipped, and reopened from the list. Asking for the certificate wrote no record by itself.
    await press(page, "Continue", "Details of example.com");
    const recordSets = async () =>
      (await aws.route53.listResourceRecordSets({ HostedZoneId: zone.id })).ResourceRecordSets;
    expect((await recordSets()).map(({ Type }) => Type)).toEqual(["NS", "SOA"]);
    await press(page, CREATE_RECORD);
    await card(page, "Validation complete").waitFor();
    expect(await recordSets()).toContainEqual({ Name, Type: "CNAME", TTL: 300, ResourceRecords: [{ Value }] });
    expect(await certificateAt(aws, made.CertificateArn).status()).toBe("ISSUED");
    expect(await button(page, CREATE_RECORD).isDisabled()).toBe(true);
  });

  test("UI-6: the button is hidden for a name that is not hosted, and disabled for another account's zone", async () => {
    const aws = await backend();
    await createZone(aws, "example.org", { VPC: { VPCId: "vpc-1", VPCRegion: "us-east-1" } });
    const parent = await createZone(aws, "example.com");
    const child = await createZone(aws.as({ account: "111111111111" }), "dev.example.com");
    await writeRecord(aws, parent, { Name: "dev.example.com", Type: "NS", Value: child.nameServers });
    const certificate = await request(aws, "example.org", { SubjectAlternativeNames: ["app.dev.example.com"] });
    const page = await openCertificate(aws, certificate.arn);
    await sees(nameRow(page, "example.org"), "a DNS host outside AWS is asked");
    expect(await button(page, CREATE_RECORD).count()).toBe(0);

    const delegated = nameRow(page, "app.dev.example.com");
    await delegated.getByRole("button").click();
    await sees(delegated, "The hosted zone belongs to account 111111111111.");
    expect(await button(delegated, CREATE_RECORD).isDisabled()).toBe(true);
    const [parentId, childId] = [parent, child].map(({ id }) => id.split("/").pop());
    expect(await delegated.getByRole("list", { name: "DNS path" }).getByRole("listitem").allInnerTexts()).toEqual([
      `example.com counts as delegated to the hosted zone ${parentId} in account 000000000000.`,
      `dev.example.com is delegated by an NS record in the zone above to the hosted zone ${childId} in account 111111111111.`,
      `${(await certificate.records())[1].Name.slice(0, -1)}\nNo record of this name.`,
    ]);
  });

  test("UI-7, MAIL-6: mail goes to the nearest domain with an MX record, else to the name, and is approved in the mailbox", async () => {
    const aws = await backend();
    for (const domain of ["xyz.example.com", "example.com"]) await mx(aws, domain);
    const page = await open(aws);
    await requestPublic(page, ["abc.xyz.example.com", "*.shop.example.org"], "Email validation");
    const [made] = await allCertificates(aws);
    expect(made.DomainValidationOptions.map(({ ValidationEmails }) => ValidationEmails)).toEqual([
      mailboxesAt("xyz.example.com"),
      mailboxesAt("shop.example.org"),
    ]);
    await settles(() => factsOf(page), { "Mail sent to": mailboxesAt("xyz.example.com").join("\n") });
    await press(page, "Continue", "Details of abc.xyz.example.com");
    await card(page, "Validation not complete").getByRole("button", { name: "*.shop.example.org" }).click();
    await settles(() => factsOf(nameRow(page, "*.shop.example.org")), {
      "Mail sent to": mailboxesAt("shop.example.org").join("\n"),
    });

    await follow(page, "Mailbox 2 to approve");
    for (const address of ["admin@xyz.example.com", "admin@shop.example.org"]) {
      await follow(page, address);
      await sees(page.getByRole("article"), address);
      await press(page, "I Approve");
      await sees(page.getByRole("article"), "Approved");
    }
    expect(await certificateAt(aws, made.CertificateArn).status()).toBe("ISSUED");
  });

  test("MAIL-11: a resend looks for MX records and WHOIS contacts again, within the rate that AWS allows", async () => {
    const aws = await backend({ rules: "2018", strict: true });
    const names = ["a.localacm-shop.com", "b.localacm-shop.com"];
    for (const name of names) await mx(aws, name);
    const certificate = await request(aws, names[0], { ValidationMethod: "EMAIL", SubjectAlternativeNames: names });
    const page = await openCertificate(aws, certificate.arn);
    await aws.control("DELETE", `dns/${names[0]}/MX`);
    await mx(aws, "localacm-shop.com");
    await aws.control("PUT", "whois/localacm-shop.com", { contacts: ["owner@example.net"] });
    await press(page, "Actions", "Resend validation email", "Resend");
    await sees(page, "Mail was sent again for 2 names.");
    expect((await certificate.mail()).slice(10).map(({ to }) => to)).toEqual(
      ["localacm-shop.com", names[1]].flatMap((domain) => ["owner@example.net", ...mailboxesAt(domain)]),
    );
  });

  test("UI-8, UI-9: requests a private certificate from an eligible CA, and exports it", async () => {
    const aws = await backend({ rules: "2018" });
    await aws.pca.createCertificateAuthority({
      CertificateAuthorityType: "SUBORDINATE",
      CertificateAuthorityConfiguration: {
        KeyAlgorithm: "EC_prime256v1",
        SigningAlgorithm: "SHA256WITHECDSA",
        Subject: { CommonName: "Curve CA" },
      },
    });
    const page = await open(aws, "/_localacm/console/#/authorities", { permissions: ["clipboard-read"] });
    await press(page, "Create a root CA");
    await field(page, "Common name").fill("Test Root");
    await press(page, "Create");
    await settles(() => columnOf(page, "Private CAs", 1), ["Pending certificate", "Active"]);

    await follow(page, "Certificate Manager");
    await press(page, "Request a certificate");
    await page.getByLabel("Request a private certificate").check();
    await press(page, "Request a certificate");
    await settles(() => factsOf(page), expect.objectContaining({ Type: "Root", Key: "RSA_2048" }));
    expect(await page.locator("option:disabled").allTextContents()).toEqual(["Curve CA (Ineligible: EC_prime256v1)"]);
    await press(page, "Next");
    await field(page, "Domain name").fill("db.internal");
    await press(page, "Review and request", "Confirm and request", "Actions", "Export (private certificates only)");

    await field(page, "Passphrase").fill("open sesame");
    await field(page, "Confirm passphrase").fill("open sesam");
    await press(page, "Generate PEM Encoding");
    expect(await alertOf(page)).toBe("The two passphrases differ.");
    await field(page, "Confirm passphrase").fill("open sesame");
    await press(page, "Generate PEM Encoding");
    const saved = async (part) => (await download(button(card(page, part), "Export to a file"))).text;
    const leaf = new X509Certificate(await saved("Certificate body"));
    const chain = await saved("Certificate chain");
    const key = createPrivateKey({ key: await saved("Certificate private key"), passphrase: "open sesame" });
    expect([leaf.subject, leaf.issuer]).toEqual(["CN=db.internal", "CN=Test Root"]);
    expect(leaf.verify(new X509Certificate(chain).publicKey) && leaf.checkPrivateKey(key)).toBe(true);
    await press(page, "Copy the certificate chain");
    expect(await page.evaluate("navigator.clipboard.readText()")).toBe(chain);
    await press(page, "Done");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  });

  describeWithOpenssl("with certificates from OpenSSL", () => {
    test("UI-10: imports pasted text, then reimports files as Windows saves them", async () => {
      const aws = await backend();
      const [key, otherKey] = ["leaf", "issuer"].map((name) => privateKey("EC_prime256v1", name));
      const issuer = makeCertificate({
        subject: "/CN=Issuer",
        key: otherKey,
        extensions: ["basicConstraints=CA:TRUE"],
      });
      const [first, second] = ["1", "2"].map((serial) => makeCertificate({ key, issuer, serial }));
      const page = await open(aws);
      await press(page, "Import a certificate");
      await field(page, "Certificate body").fill(`\n  ${first.pem}`);
      await field(page, "Certificate private key").fill(otherKey);
      await field(page, "Certificate chain").fill(issuer.pem);
      await press(page, "Review and import", "Import");
      expect(await alertOf(page)).toBe("ValidationException: Key provided does not match the certificate.");
      await press(page, "Previous");
      await field(page, "Certificate private key").fill(key);
      await press(page, "Review and import", "Import", "Reimport certificate");

      const choose = async (part: string, buffer: Buffer) => {
        const [chooser] = await Promise.all([
          page.waitForEvent("filechooser"),
          press(page, `Choose a file for the ${part}`),
        ]);
        await chooser.setFiles({ name: "file.txt", mimeType: "text/plain", buffer });
      };
      await choose("certificate body", new X509Certificate(second.pem).raw);
      await sees(page, "file.txt is not PEM.");
      await choose("certificate body", Buffer.from(`\ufeff${second.pem.replaceAll("\n", "\r\n")}`, "utf16le"));
      await choose("certificate private key", Buffer.from(`\ufeff${key}`));
      await settles(() => field(page, "Certificate private key").inputValue(), key);
      await press(page, "Review and import", "Reimport");
      await sees(card(page, "Time line"), "Reimported");
      const [{ CertificateArn }, ...others] = await allCertificates(aws);
      expect(others).toEqual([]);
      expect((await aws.acm.getCertificate({ CertificateArn })).Certificate.trim()).toBe(second.pem.trim());
    });
  });

  test("a fault that was set strikes the console's calls too, and the wizard can try again", async () => {
    const aws = await backend();
    await aws.control("POST", "faults", {
      action: "acm:RequestCertificate",
      error: "LimitExceededException",
      times: 1,
    });
    const page = await open(aws, "/_localacm/console/#/request");
    await press(page, "Request a certificate");
    await field(page, "Domain name").fill("example.com");
    await press(page, "Next", "Review and request", "Confirm and request");
    expect(await alertOf(page)).toMatch(/^LimitExceededException/);
    await press(page, "Confirm and request");
    await heading(page, "Step 4: Validation").waitFor();
    expect(await allCertificates(aws)).toHaveLength(1);
  });
});
