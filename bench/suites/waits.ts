import { join } from "node:path";
import {
  acm,
  Connection,
  cloudformation,
  control,
  type Described,
  pendingCertificate,
  RAISE_QUOTAS,
  requestCertificate,
} from "../support/client";
import { callsPerSecond, median, medianOf, printTable, rounded, timed } from "../support/measure";
import { localacm, ROOT, type Running, withFolder, withServer } from "../support/servers";
import { createStack } from "../support/stacks";

const WITH_ZONE = localacm("--zone", "example.com=Z1");

/** The things that a test waits for. */
export async function waits(): Promise<void> {
  const ms = (value: number): string => `${rounded(value)} ms`;
  const [rsa, ec] = [await firstBody("RSA_2048"), await firstBody("EC_prime256v1")];
  const [inMemory, onDisk] = [await writeRate(), await withFolder((folder) => writeRate("--data-dir", folder))];
  printTable(
    ["Figure", "Measured", "Aim"],
    [
      ["A second `startServer()` in one process", ms(await secondStart()), "5 ms"],
      ["A record written, to `ISSUED` seen by a client", ms(await withServer(WITH_ZONE, recordToIssued)), "50 ms"],
      ["A backend's first GetCertificate, RSA", ms(rsa.took), ""],
      ["… and the longest that another call took meanwhile", ms(rsa.heldUp), "50 ms"],
      ["A backend's first GetCertificate, EC", ms(ec.took), ""],
      ["… and the longest that another call took meanwhile", ms(ec.heldUp), "50 ms"],
      [
        "Writes with `--data-dir`, against in memory",
        `${rounded(onDisk / inMemory)}× (${rounded(onDisk)} a second)`,
        "0.25×",
      ],
      [
        "Two years with 1,000 certificates in use",
        ms(await medianOf(3, () => withServer(WITH_ZONE, twoYears))),
        "2,000 ms",
      ],
      [
        "A self-validating stack of 10 resources",
        ms(await withServer(WITH_ZONE, (server) => stackOf(10, server))),
        "100 ms",
      ],
      [
        "… as a backend's first stack",
        ms(await medianOf(5, () => withServer(WITH_ZONE, (server) => stackOf(10, server, 1)))),
        "",
      ],
      [
        "A self-validating stack of 500 resources",
        ms(await withServer(WITH_ZONE, (server) => stackOf(500, server))),
        "2,000 ms",
      ],
    ],
  );
}

async function secondStart(): Promise<number> {
  const { startServer }: { startServer(): Promise<{ close(): Promise<void> }> } = require(
    join(ROOT, "dist", "server.js"),
  );
  const servers = [await startServer()];
  const time = await medianOf(21, () => timed(async () => servers.push(await startServer())));
  await Promise.all(servers.map((server) => server.close()));
  return time;
}

function recordToIssued({ connection }: Running): Promise<number> {
  return medianOf(21, async (run) => {
    const { arn, prove } = await pendingCertificate(connection, `n${run}.example.com`);
    return timed(async () => {
      await connection.call(prove);
      const { Certificate } = await connection.json<Described>(acm("DescribeCertificate", { CertificateArn: arn }));
      if (Certificate.Status !== "ISSUED") throw new Error("The certificate was not issued.");
    });
  });
}

/** On a fresh backend, so the CA's keys are made too. `heldUp` is the worst of all runs. */
async function firstBody(KeyAlgorithm: string): Promise<{ took: number; heldUp: number }> {
  const [times, others]: [number[], number[]] = [[], []];
  for (let run = 0; run < 5; run++) {
    await withServer(localacm("--auto-issue"), async ({ port, connection }) => {
      const certificate = await connection.json<object>(requestCertificate("example.com", { KeyAlgorithm }));
      const getter = new Connection(port);
      let isDone = false;
      const getting = timed(() => getter.call(acm("GetCertificate", certificate))).finally(() => {
        isDone = true;
      });
      while (!isDone) {
        others.push(await timed(() => connection.call(acm("DescribeCertificate", certificate))));
        // A pause between calls, or this loop would take one of the two cores from the keys.
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
      times.push(await getting);
      getter.close();
    });
  }
  return { took: median(times), heldUp: Math.max(...others) };
}

function writeRate(...flags: string[]): Promise<number> {
  return withServer(localacm(...flags), async ({ port, connection }) => {
    await connection.call(RAISE_QUOTAS);
    return callsPerSecond(port, (count) => requestCertificate(`n${count}.example.com`));
  });
}

async function twoYears({ connection }: Running): Promise<number> {
  const resourceArn = "arn:aws:cloudfront::000000000000:distribution/E1";
  for (let count = 0; count < 1000; count++) {
    const { arn, prove } = await pendingCertificate(connection, `n${count}.example.com`);
    await connection.call(prove);
    await connection.call(control("PUT", "usage", { certificateArn: arn, resourceArn }));
  }
  const time = await timed(() => connection.call(control("POST", "clock", { advance: "730d" })));
  const issued = await connection.json<{ CertificateSummaryList: unknown[] }>(
    acm("ListCertificates", { CertificateStatuses: ["ISSUED"] }),
  );
  if (issued.CertificateSummaryList.length !== 1000) throw new Error("Not every certificate was renewed.");
  return time;
}

function stackOf(resources: number, { connection }: Running, runs = 5): Promise<number> {
  return medianOf(runs, (run) =>
    timed(async () => {
      await connection.call(createStack(`s${run}`, resources));
      for (let status = ""; status !== "CREATE_COMPLETE"; ) {
        const reply = await connection.call(cloudformation("DescribeStacks", { StackName: `s${run}` }));
        status = /<StackStatus>(\w+)/.exec(reply.toString())?.[1] ?? "";
        if (!status.startsWith("CREATE_") || status === "CREATE_FAILED") throw new Error(`The stack is ${status}.`);
      }
    }),
  );
}
