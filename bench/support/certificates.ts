import { requestCertificate } from "./client";
import { inParallel } from "./measure";
import type { Running } from "./servers";

export const HELD = 100;

/** Gives a server its `HELD` certificates, and returns the ARN of one. */
export async function fill({ port }: Running): Promise<string> {
  let [held, arn] = [0, ""];
  await inParallel(port, async (connection) => {
    if (held === HELD) return false;
    const request = requestCertificate(`n${held++}.example.com`);
    arn = (await connection.json<{ CertificateArn: string }>(request)).CertificateArn;
    return true;
  });
  return arn;
}
