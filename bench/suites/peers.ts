import { spawnSync } from "node:child_process";
import { acm, RAISE_QUOTAS, requestCertificate } from "../support/client";
import { callsPerSecond, inParallel, medianOf, printTable, rounded } from "../support/measure";
import { type Launch, localacm, withServer } from "../support/servers";

const HELD = 100;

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
  const ours = await measure(localacm(), RAISE_QUOTAS);
  const moto = hasMoto ? await measure((port) => ["python3", "-m", "moto.server", "-p", String(port)]) : [];
  const bare = await measure((port) => [process.execPath, "-e", BARE_SERVER, String(port)]);
  const rows = FIGURES.map(({ label, lowerIsBetter }, at) => {
    const [own = 0, peer, floor = 0] = [ours[at], moto[at], bare[at]];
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

/** In the order of `FIGURES`. */
async function measure(launch: Launch, beforeRequests?: Buffer): Promise<number[]> {
  const start = await medianOf(7, () => withServer(launch, async (server) => server.startTime));
  return withServer(launch, async ({ port, connection, residentMegabytes }) => {
    const { CertificateArn } = await connection.json<{ CertificateArn: string }>(requestCertificate("example.com"));
    let held = 1;
    await inParallel(
      port,
      async (each) => held < HELD && Boolean(await each.call(requestCertificate(`n${held++}.example.com`))),
    );
    const memory = residentMegabytes();
    const [describe, list] = [acm("DescribeCertificate", { CertificateArn }), acm("ListCertificates")];
    const reads = [await callsPerSecond(port, () => describe), await callsPerSecond(port, () => list)];
    if (beforeRequests) await connection.call(beforeRequests);
    return [
      start,
      memory,
      ...reads,
      await callsPerSecond(port, (count) => requestCertificate(`r${count}.example.com`)),
    ];
  });
}
