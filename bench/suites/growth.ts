import {
  acm,
  cloudformation,
  pendingCertificate,
  RAISE_QUOTAS,
  requestCertificate,
  upsertCname,
} from "../support/client";
import { inParallel, medianOf, printTable, rounded, timed } from "../support/measure";
import { localacm, type Running, withFolder, withServer } from "../support/servers";
import { createStack } from "../support/stacks";

const CERTIFICATES_PER_STACK = 50;

/** Each certificate has its record, and there is a stack for every fifty. */
export async function growth(): Promise<void> {
  const [small, large] = [await measure(2500), await measure(25_000)];
  const rows = Object.entries(small).map(([label, before]) => {
    const after = large[label] ?? 0;
    return [label, rounded(before), rounded(after), `${rounded(after / before)}×`];
  });
  printTable(["With `--data-dir`", "2,500 certificates", "25,000", "growth"], rows);
}

function measure(certificates: number): Promise<Record<string, number>> {
  return withFolder(async (folder) => {
    const launch = localacm("--data-dir", folder, "--zone", "example.com=Z1");
    const CertificateArn = await withServer(launch, (server) => fill(server, certificates));
    return withServer(launch, async ({ connection, startTime, residentMegabytes }) => {
      const memory = residentMegabytes();
      const cost = (request: (run: number) => Buffer): Promise<number> =>
        medianOf(301, (run) => timed(() => connection.call(request(run))));
      return {
        "DescribeCertificate, ms": await cost(() => acm("DescribeCertificate", { CertificateArn })),
        "ListCertificates, a page of 100, ms": await cost(() => acm("ListCertificates", { MaxItems: 100 })),
        "RequestCertificate, ms": await cost((run) => requestCertificate(`new${run}.example.com`)),
        "ChangeResourceRecordSets, ms": await cost((run) => upsertCname("Z1", `new${run}.example.com`, "example.net")),
        "CreateStack, ms": await cost((run) => createStack(`new${run}`, 2)),
        "DescribeStacks, ms": await cost(() => cloudformation("DescribeStacks", { StackName: "s0" })),
        "Restart, ms": startTime,
        "Resident memory, MB": memory,
      };
    });
  });
}

/** Returns one certificate's ARN. */
async function fill({ port, connection }: Running, certificates: number): Promise<string> {
  await connection.call(RAISE_QUOTAS);
  let [made, lastArn] = [0, ""];
  await inParallel(port, async (each) => {
    const count = made++;
    if (count >= certificates) return false;
    if (count % CERTIFICATES_PER_STACK === 0) return Boolean(await each.call(createStack(`s${count}`, 2)));
    const { arn, prove } = await pendingCertificate(each, `n${count}.example.com`);
    lastArn = arn;
    return Boolean(await each.call(prove));
  });
  return lastArn;
}
