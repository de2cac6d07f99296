import { spawnSync } from "node:child_process";
import { fill, HELD } from "../support/certificates";
import { acm, RAISE_QUOTAS, requestCertificate } from "../support/client";
import { load, mediansInTurn, printTable, rounded } from "../support/measure";
import { type Launch, localacm, type Running, withServer } from "../support/servers";

/** Reads the request and sends a fixed small reply: the least that any Node server does. */
const BARE_SERVER = `require("node:http").createServer((request, response) => {
  request.resume().on("end", () => response.writeHead(200, { "content-length": 22 }).end('{"CertificateArn":"a"}'));
}).listen(process.argv[1], "127.0.0.1")`;

const FIGURES = [
  { label: "Process start to first ACM answer, ms", lowerIsBetter: true },
  { label: "Resident memory, MB", lowerIsBetter: true },
  { label: "DescribeCertificate per second" },
  { label: "ListCertificates per second" },
  { label: "RequestCertificate per second" },
];

export async function peers(): Promise<void> {
  const version = spawnSync("python3", ["-c", "import moto.server; print(moto.__version__)"], { encoding: "utf8" });
  const hasMoto = version.status === 0;
  console.log(
    hasMoto
      ? `moto ${version.stdout.trim()}\n`
      : "moto is not installed (pip install 'moto[server]'), so it is left out.\n",
  );
  const bare: Launch = (port) => [process.execPath, "-e", BARE_SERVER, String(port)];
  const moto: Launch = (port) => ["python3", "-m", "moto.server", "-p", String(port)];
  const figures = await measure([localacm(), bare, ...(hasMoto ? [moto] : [])]);
  const rows = FIGURES.map(({ label, lowerIsBetter }, at) => {
    const [own = 0, floor = 0, peer] = figures[at] ?? [];
    const against = (other: number): string => `${rounded(lowerIsBetter ? other / own : own / other)}×`;
    return [
      label,
      rounded(own),
      peer ? rounded(peer) : "–",
      rounded(floor),
      peer ? against(peer) : "–",
      against(floor),
    ];
  });
  printTable([`With ${HELD} certificates`, "localacm", "moto", "bare Node", "against moto", "against bare Node"], rows);
}

/** For each of `FIGURES`, the value of each server. The first is localacm. */
async function measure(launches: readonly Launch[]): Promise<number[][]> {
  const starts = launches.map((launch) => () => withServer(launch, async (server) => server.startTime));
  const start = await mediansInTurn(15, starts);
  return withServers(launches, async (servers) => {
    const arns = await Promise.all(servers.map(fill));
    const memory = servers.map((server) => server.residentMegabytes());
    const describes = arns.map((CertificateArn) => acm("DescribeCertificate", { CertificateArn }));
    const list = acm("ListCertificates");
    const rates = (request: (count: number, server: number) => Buffer): Promise<number[]> =>
      mediansInTurn(
        7,
        servers.map(({ port }, at) => load(port, (count) => request(count, at))),
      );
    await servers[0]?.connection.call(RAISE_QUOTAS);
    return [
      start,
      memory,
      await rates((_count, server) => describes[server] as Buffer),
      await rates(() => list),
      await rates((count) => requestCertificate(`r${count}.example.com`)),
    ];
  });
}

function withServers<Result>(
  [first, ...rest]: readonly Launch[],
  work: (servers: readonly Running[]) => Promise<Result>,
): Promise<Result> {
  if (!first) return work([]);
  return withServer(first, (server) => withServers(rest, (others) => work([server, ...others])));
}
