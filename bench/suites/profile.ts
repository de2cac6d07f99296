import { readFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { join } from "node:path";
import { fill } from "../support/certificates";
import { acm, RAISE_QUOTAS, requestCertificate } from "../support/client";
import { callsPerSecond, printTable } from "../support/measure";
import { type Launch, localacm, withFolder, withServer } from "../support/servers";

const PARTS = ["Socket writes", "The rest of Node", "Garbage collection", "localacm"] as const;
type Part = (typeof PARTS)[number];

/** Where the server's busy time goes under the load of the `peers` suite, by V8's sampling profiler. */
export async function profile(): Promise<void> {
  const list = acm("ListCertificates");
  const rows = [
    ["ListCertificates", ...(await shares(() => list))],
    ["RequestCertificate", ...(await shares((count) => requestCertificate(`r${count}.example.com`)))],
  ];
  printTable(["Share of busy time", ...PARTS], rows);
}

function shares(request: (count: number) => Buffer): Promise<string[]> {
  return withFolder(async (folder) => {
    const launch: Launch = (port) => {
      const [node, ...args] = localacm()(port);
      return [node, "--cpu-prof", `--cpu-prof-dir=${folder}`, "--cpu-prof-name=server", ...args];
    };
    await withServer(launch, async (server) => {
      await server.connection.call(RAISE_QUOTAS);
      await fill(server);
      await callsPerSecond(server.port, request);
    });
    const { nodes }: Profiler.Profile = JSON.parse(readFileSync(join(folder, "server"), "utf8"));
    const samples = samplesByPart(nodes);
    const total = [...samples.values()].reduce((sum, count) => sum + count);
    return PARTS.map((part) => `${Math.round((100 * (samples.get(part) ?? 0)) / total)}%`);
  });
}

function samplesByPart(nodes: readonly Profiler.ProfileNode[]): Map<Part, number> {
  const samples = new Map<Part, number>();
  const callers = new Map<number, Part>();
  // A caller is listed before what it calls.
  for (const { id, callFrame, children = [], hitCount = 0 } of nodes) {
    if (callFrame.functionName === "(idle)") continue;
    const part = partOf(callFrame.functionName, callFrame.url) ?? callers.get(id) ?? "The rest of Node";
    for (const child of children) callers.set(child, part);
    samples.set(part, (samples.get(part) ?? 0) + hitCount);
  }
  return samples;
}

/** Undefined for helpers such as hashing, which count for their caller. */
function partOf(name: string, url: string): Part | undefined {
  if (name === "(garbage collector)") return "Garbage collection";
  if (/^write(v|Buffer|Latin1String|Utf8String)$/.test(name)) return "Socket writes";
  if (/^node:(_http|net|internal\/stream)/.test(url)) return "The rest of Node";
  return url.startsWith("file:") ? "localacm" : undefined;
}
