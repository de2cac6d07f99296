import { execFileSync } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scanConfiguration } from "../../provider/configuration/scan";
import { serveProvider } from "../../provider/serve";
import { backend } from "../support/backend";
import { describeWith, findTerraform, start, temporaryFolder } from "../support/tools";

export const TERRAFORM = findTerraform();
export const describeTerraform = (title, body) => describeWith("terraform", TERRAFORM, title, body);

// Most of these tests run Terraform several times, which is slow on a busy machine.
jest.setTimeout(90_000);

export function minorVersion() {
  // Jest's process.env is a copy, and only the copy switches Terraform's version check off.
  const printed = TERRAFORM && execFileSync(TERRAFORM, ["version"], { encoding: "utf8", env: process.env });
  return Number(/v1\.(\d+)/.exec(printed ?? "")?.[1] ?? 0);
}

/** Terraform in a folder. Its output comes back as `text`, with the line breaks of its word wrapping undone. */
export function terraformIn(folder: string, env = {}, binary = TERRAFORM) {
  const begin = (...args: string[]) => {
    const approve = args[0] === "apply" || args[0] === "destroy" ? ["-auto-approve"] : [];
    const words = args[0] === "state" ? args : [args[0], "-no-color", ...approve, ...args.slice(1)];
    const started = start(binary, words, { cwd: folder, env: { TF_INPUT: "0", ...env }, detached: true });
    return { ...started, done: started.done.then((end) => ({ ...end, text: end.output.replace(/\s+/g, " ") })) };
  };
  const expectExit = async (succeeds: boolean, args: string[]) => {
    const end = await begin(...args).done;
    if ((end.code === 0) !== succeeds)
      throw new Error(`terraform ${args.join(" ")} exited with ${end.code}:\n${end.output}`);
    return end;
  };
  const stateFile = join(folder, "terraform.tfstate");
  const instances = () =>
    (existsSync(stateFile) ? JSON.parse(readFileSync(stateFile, "utf8")).resources : []).flatMap((resource) =>
      resource.instances.map((instance) => {
        const key = instance.index_key === undefined ? "" : `[${JSON.stringify(instance.index_key)}]`;
        return {
          ...instance,
          address: `${resource.mode === "data" ? "data." : ""}${resource.type}.${resource.name}${key}`,
        };
      }),
    );
  return {
    folder,
    stateFile,
    begin,
    write: (hcl: string) => writeFileSync(join(folder, "main.tf"), hcl),
    run: async (...args: string[]) => (await expectExit(true, args)).text,
    fail: async (...args: string[]) => (await expectExit(false, args)).text,
    /** The action for each address that would change. */
    async plan(...args: string[]) {
      const { stdout } = await expectExit(true, ["plan", "-json", ...args]);
      const messages = stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
      const changes = messages.filter(({ type }) => type === "planned_change").map(({ change }) => change);
      return Object.fromEntries(changes.map(({ resource, action }) => [resource.addr, action]));
    },
    instance: (address: string) => instances().find((instance) => instance.address === address),
    state: (address: string) => instances().find((instance) => instance.address === address)?.attributes,
    addresses: () => instances().map(({ address }) => address),
  };
}

const served: { close(): Promise<void> }[] = [];
afterEach(() => Promise.all(served.splice(0).map((provider) => provider.close())));

/** A configuration for hashicorp/aws, with the provider served as `localacm run` serves it. */
export async function workspace(hcl: string, { flags = {}, aws: shared, env = {}, binary }: any = {}) {
  const aws: Awaited<ReturnType<typeof backend>> = shared ?? (await backend(flags));
  const directory = temporaryFolder();
  const provider = await serveProvider({
    endpoint: aws.endpoint,
    environment: env,
    scan: () => scanConfiguration([{ directory }]),
  });
  served.push(provider);
  const terraform = terraformIn(directory, { TF_REATTACH_PROVIDERS: provider.reattach }, binary);
  terraform.write(hcl);
  return { ...terraform, aws };
}

/**
 * Starts an apply, and resolves once the provider waits on a backend of this process. Terraform's "Creating..." is too
 * early a sign: it is printed before the provider is called.
 */
export async function applyUntilWaiting(tf: ReturnType<typeof terraformIn>) {
  const channel = "http.server.request.start";
  const applying = tf.begin("apply");
  let onRequest;
  await new Promise<void>((resolve, reject) => {
    onRequest = ({ request }) => request.url.startsWith("/_localacm/wait?") && resolve();
    subscribe(channel, onRequest);
    applying.done.then(({ output }) => reject(new Error(`terraform apply ended without waiting:\n${output}`)), reject);
  }).finally(() => unsubscribe(channel, onRequest));
  return applying;
}

export const ZONE = `resource "aws_route53_zone" "main" { name = "example.com" }`;

/** The usual certificate, records and validation. Each option is HCL that goes into the resource of that name. */
export function validated({
  domain = '"example.com"',
  names = "[]",
  zoneId = "aws_route53_zone.main.zone_id",
  certificate = "",
  record = "allow_overwrite = true",
  validation = "",
} = {}) {
  return `
    resource "aws_acm_certificate" "site" {
      domain_name               = ${domain}
      subject_alternative_names = ${names}
      validation_method         = "DNS"
      ${certificate}
    }
    resource "aws_route53_record" "proof" {
      for_each = { for option in aws_acm_certificate.site.domain_validation_options : option.domain_name => option }
      zone_id  = ${zoneId}
      name     = each.value.resource_record_name
      type     = each.value.resource_record_type
      records  = [each.value.resource_record_value]
      ttl      = 60
      ${record}
    }
    resource "aws_acm_certificate_validation" "site" {
      certificate_arn         = aws_acm_certificate.site.arn
      validation_record_fqdns = [for record in aws_route53_record.proof : record.fqdn]
      ${validation}
    }`;
}

export const CREATE_FIRST = "lifecycle { create_before_destroy = true }";
export const CERTIFICATE = "aws_acm_certificate.site";

export async function certificatesIn(aws) {
  return (await aws.acm.listCertificates({ Includes: {} })).CertificateSummaryList;
}
