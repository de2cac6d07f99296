import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT } from "./support/tools";

/** From the top down. A file belongs to the longest path that matches it, and may import its own layer and those below. */
const STACKS = {
  provider: [
    "provider/constructs",
    "provider",
    "provider/placeholders",
    "provider/resources",
    "provider/plugin",
    "provider/configuration",
    "provider/assets",
  ],
  server: [
    "server/check",
    "server",
    ["server/http", "server/console", "server/dns-server"],
    "server/explain",
    "server/cloudformation",
    ["server/users", "server/s3", "server/ssm"],
    "server/iam",
    "server/acm",
    ["server/pca", "server/route53", "server/sts", "server/cloudtrail"],
    "server/aws",
    "server/pki",
    "server/world",
    "server/store",
  ],
};

function depth(path: string) {
  const layers = STACKS[path.split("/")[0]].flatMap((layer, at) => [layer].flat().map((prefix) => ({ prefix, at })));
  const matches = layers.filter(({ prefix }) => `${path.replace(/\.tsx?$/, "")}/`.startsWith(`${prefix}/`));
  return matches.sort((a, b) => b.prefix.length - a.prefix.length)[0].at;
}

function isAllowed(from: string, to: string) {
  const [own, other] = [from.split("/")[0], to.split("/")[0]];
  if (other === "common" || other === "package.json" || own === "cli") return true;
  return own === other && depth(from) <= depth(to);
}

/** Imports of types alone are left out: they are gone from the build. */
function importsOf(file: string) {
  const pattern = /^(?:import|export) (?!type )[^;]*?from "(\.[^"]*)";|\b(?:import|require)\("(\.[^"]*)"\)/gm;
  const found = [...readFileSync(join(ROOT, file), "utf8").matchAll(pattern)];
  return found.map(([, fixed, late]) => posix.join(posix.dirname(file), fixed ?? late));
}

const sources = ["cli", "common", "provider", "server"]
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`))
  .filter((file) => /\.tsx?$/.test(file));

test("imports point one way", () => {
  const edges = sources.flatMap((file) => importsOf(file).map((target) => [file, target]));
  expect(edges).toContainEqual(["server/world/world.ts", "server/store/vault"]);
  expect([isAllowed("server/store/vault.ts", "server/world/world"), isAllowed("provider/main.ts", "server")]).toEqual([
    false,
    false,
  ]);
  expect(edges.filter(([from, to]) => !isAllowed(from, to)).map((edge) => edge.join(" imports "))).toEqual([]);
});

test("no service knows of Express, and only the constructs know of CDKTF", () => {
  const users = (library) => sources.filter((file) => library.test(readFileSync(join(ROOT, file), "utf8")));
  const folders = (library) => [...new Set(users(library).map((file) => file.split("/", 2).join("/")))].sort();
  expect(folders(/from "express"/)).toEqual(["server/console", "server/http"]);
  expect(folders(/from "(cdktf|constructs|@cdktf\/.*)"/)).toEqual(["provider/constructs"]);
});
