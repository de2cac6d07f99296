// biome-ignore-all lint/performance/useDomNodeTextContent: the tests read text as it is laid out for people.
import { readFileSync } from "node:fs";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import type { Aws } from "../support/backend";
import { describeWith, onPath } from "../support/tools";

const executablePath =
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(onPath).find(Boolean);

let browser: Browser;
/** Whatever no page of the console may ever do. */
const misdeeds: string[] = [];

/** Tests in one Chromium that can resolve no name, and so reaches nothing but loopback. */
export function describeInBrowser(title: string, body: () => void) {
  describeWith("Chromium", executablePath, title, () => {
    beforeAll(async () => {
      const args = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
      browser = await chromium.launch({ executablePath, args });
    });
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      expect(misdeeds.splice(0)).toEqual([]);
    });
    afterAll(() => browser?.close());
    body();
  });
}

/** A fresh tab on the console. A script error, a breach of the policy or a request to another origin fails the test. */
export async function open({ endpoint }: Pick<Aws, "endpoint">, path = "/_localacm/console/", options = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 900 }, ...options });
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  page.on("pageerror", (error) => misdeeds.push(String(error)));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && misdeeds.push(message.text()));
  page.on("request", (request) => request.url().startsWith(`${endpoint}/`) || misdeeds.push(request.url()));
  await page.goto(endpoint + path);
  return page;
}

export const openCertificate = (aws: Aws, arn: string) => open(aws, `/_localacm/console/#/certificates/${arn}`);

type Scope = Page | Locator;

export const button = (scope: Scope, name: string) => scope.getByRole("button", { name, exact: true });
export const field = (scope: Scope, label: string) => scope.getByLabel(label, { exact: true });
export const card = (scope: Scope, name: string) => scope.getByRole("region", { name, exact: true });
export const heading = (scope: Scope, name: string) => scope.getByRole("heading", { name, exact: true });
export const follow = (scope: Scope, name: string | RegExp) => scope.getByRole("link", { name }).first().click();

/** Clicks each of these buttons in turn. */
export async function press(scope: Scope, ...names: string[]) {
  for (const name of names) await button(scope, name).click();
}

/** Waits until the text shows, and fails if it never does. */
export const sees = (scope: Scope, text: string | RegExp) => scope.getByText(text).first().waitFor();

export const alertOf = (scope: Scope) => scope.getByRole("alert").innerText();

/** The page follows the backend a moment behind, so it is read again until it agrees. */
export async function settles(read: () => Promise<unknown>, expected: unknown) {
  const deadline = Date.now() + 15_000;
  for (;;) {
    const found = await read();
    try {
      return expect(found).toEqual(expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}

/** The text of each cell of a table, headings first, without the column of check boxes. */
export const cellsOf = (page: Page, name: string) =>
  page
    .locator(`table[aria-label="${name}"] tr:not(.expansion)`)
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll<HTMLElement>(":scope > :not(.controls)")].map((cell) =>
          cell.innerText.replace(/\s+/g, " ").trim(),
        ),
      ),
    );

export const columnOf = async (page: Page, table: string, index = 0) =>
  (await cellsOf(page, table)).slice(1).map((row) => row[index]);

/** The names and values of a list of facts. */
export const factsOf = (scope: Scope) =>
  scope
    .locator("dl > div")
    .evaluateAll((facts) =>
      Object.fromEntries(facts.map((fact) => [...fact.children].map((part) => (part as HTMLElement).innerText.trim()))),
    );

export async function download(trigger: Locator) {
  const [file] = await Promise.all([trigger.page().waitForEvent("download"), trigger.click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** Runs the public wizard up to its last step. */
export async function requestPublic(page: Page, names: string[], method = "DNS validation") {
  await press(page, "Request a certificate");
  await page.getByLabel("Request a public certificate").check();
  await press(page, "Request a certificate");
  await field(page, "Domain name").fill(names.join(" "));
  await press(page, "Next");
  await page.getByRole("radio", { name: method }).check();
  await press(page, "Review and request", "Confirm and request");
  await heading(page, "Step 4: Validation").waitFor();
}

export async function allCertificates({ acm }: Aws): Promise<any[]> {
  const { CertificateSummaryList } = await acm.listCertificates({
    Includes: { keyTypes: ["RSA_2048", "EC_prime256v1"] },
  });
  const described = CertificateSummaryList.map(({ CertificateArn }) => acm.describeCertificate({ CertificateArn }));
  return (await Promise.all(described)).map((reply) => reply.Certificate);
}
