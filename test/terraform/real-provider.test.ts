import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startServer } from "localacm/server";
import { dataSources, resources } from "../../provider/resources";
import { connect } from "../support/backend";
import { forbiddenHost } from "../support/forbidden-host";
import { makeCertificate, privateKey } from "../support/openssl";
import { CLI, describeWith, findAwsProvider, succeed, temporaryFolder } from "../support/tools";
import { certificatesIn, TERRAFORM } from "./workspace";

const PLUGINS = findAwsProvider();

/** Takes the whole family through its life with one of the providers, and reports what Terraform saw. */
async function lifeWith(provider: "ours" | "real", files: Record<string, string>, env) {
  const server = await startServer({ zones: ["example.com=Z1"] });
  const cwd = temporaryFolder();
  copyFileSync(join(__dirname, "whole-family.tf"), join(cwd, "main.tf"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const flags = ["--endpoint", server.endpoint, ...(provider === "real" ? ["--real-provider"] : [])];
  const terraform = (...args) =>
    succeed(process.execPath, [CLI, "run", ...flags, "--", TERRAFORM, ...args], { cwd, env });
  const plan = async (...args) => {
    await terraform("plan", "-out=plan", ...args);
    return JSON.parse(await terraform("show", "-json", "plan"));
  };
  try {
    await terraform("init", ...(provider === "real" ? [`-plugin-dir=${PLUGINS}`] : []));
    const schemas = JSON.parse(await terraform("providers", "schema", "-json")).provider_schemas;
    await terraform("apply", "-auto-approve", "-parallelism=30");
    const applied = JSON.parse(await terraform("show", "-json"));
    const [unchanged, edited] = [await plan(), await plan("-var=edited=true")];
    await terraform("destroy", "-auto-approve", "-parallelism=30");
    const left = await certificatesIn(connect(server.endpoint));
    return { schemas: Object.values<any>(schemas)[0], applied, unchanged, edited, left };
  } finally {
    await server.close();
  }
}

/** What two runs cannot share. */
const CHANCE =
  /-----BEGIN[\s\S]*END [A-Z ]+-----|[0-9a-f-]{32,}|2\d{3}-\d\d-\d\d[T ][\d:.]+|[ZN][A-Z0-9]{12,}|ns-\d+\.awsdns-.*/g;
const ADDED_LATER = ["private_key_wo", "private_key_wo_version"];

/** Each object's attributes. In a nested block and in a data source, unset is null with one provider and empty with the other. */
function stateOf({ applied }) {
  const plain = (value, isLoose) => {
    if (Array.isArray(value)) return value.map((item) => plain(item, true));
    if (value && typeof value === "object") {
      const kept = Object.entries(value).filter(([name]) => !ADDED_LATER.includes(name));
      return Object.fromEntries(kept.map(([name, member]) => [name, plain(member, isLoose)]));
    }
    if (isLoose && !value) return null;
    return typeof value === "string" ? value.replace(CHANCE, "…") : value;
  };
  const { resources } = applied.values.root_module;
  return Object.fromEntries(resources.map(({ address, mode, values }) => [address, plain(values, mode === "data")]));
}

function changesOf({ resource_changes }) {
  const changes = resource_changes.filter(({ change }) => change.actions[0] !== "no-op");
  return Object.fromEntries(
    changes.map(({ address, change: { actions, replace_paths, after_unknown } }) => {
      const unknown = Object.keys(after_unknown).filter((name) => after_unknown[name] === true);
      return [address, { actions, replace_paths, unknown }];
    }),
  );
}

/** Names, types and who sets them. */
function outline({ attributes = {}, block_types = {} }) {
  const kept = Object.entries<any>(attributes).filter(([name]) => !ADDED_LATER.includes(name));
  return Object.fromEntries([
    ...kept.map(([name, { type, required, optional, computed, sensitive }]) => [
      name,
      { type, required, optional, computed, sensitive },
    ]),
    ...Object.entries<any>(block_types).map(([name, { nesting_mode, block }]) => [
      name,
      [nesting_mode, outline(block)],
    ]),
  ]);
}

describeWith("HashiCorp's AWS provider", PLUGINS && TERRAFORM, "beside HashiCorp's provider", () => {
  let ours: Awaited<ReturnType<typeof lifeWith>>;
  let real: typeof ours;
  let strays: string[];

  beforeAll(async () => {
    // Whatever is not meant for the backend ends here.
    const { calls, host } = await forbiddenHost();
    strays = calls;
    const url = `http://${host}`;
    const env = { HTTP_PROXY: url, HTTPS_PROXY: url, http_proxy: url, https_proxy: url, NO_PROXY: "", no_proxy: "" };
    const key = privateKey();
    const files = {
      "key.pem": key,
      "first.pem": makeCertificate({ key }).pem,
      "second.pem": makeCertificate({ key, days: 91 }).pem,
    };
    [ours, real] = await Promise.all([lifeWith("ours", files, env), lifeWith("real", files, env)]);
  }, 400_000);

  test.each([
    ...Object.keys(resources).map((type) => ["resource_schemas", type]),
    ...Object.keys(dataSources).map((type) => ["data_source_schemas", type]),
  ])("%s has the same %s", (kind, type) => {
    expect(outline(ours.schemas[kind][type].block)).toEqual(outline(real.schemas[kind][type].block));
  });

  test("the functions are the same, and give the same", () => {
    expect(Object.keys(ours.schemas.functions)).toEqual(Object.keys(real.schemas.functions));
    expect(ours.applied.values.outputs).toEqual(real.applied.values.outputs);
  });

  test("an apply leaves the same state", () => {
    expect(stateOf(real)["data.aws_acm_certificate.site"].status).toBe("ISSUED");
    expect(stateOf(ours)).toEqual(stateOf(real));
  });

  test("both then plan nothing", () => {
    expect([changesOf(ours.unchanged), changesOf(real.unchanged)]).toEqual([{}, {}]);
  });

  test("an edit updates and replaces the same objects, for the same reasons", () => {
    expect(changesOf(real.edited)["aws_acm_certificate.pending"].actions).toEqual(["delete", "create"]);
    expect(changesOf(ours.edited)).toEqual(changesOf(real.edited));
  });

  test("a destroy leaves no certificate", () => expect([ours.left, real.left]).toEqual([[], []]));

  test("nothing but the backend is called", () => expect(strays).toEqual([]));
});
