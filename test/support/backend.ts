import { ACM } from "@aws-sdk/client-acm";
import { ACMPCA } from "@aws-sdk/client-acm-pca";
import { Route53 } from "@aws-sdk/client-route-53";
import { STS } from "@aws-sdk/client-sts";
import { startServer } from "localacm/server";

/** Real SDK clients for a backend, and its control routes. */
export function connect(endpoint: string, { region = "us-east-1", account = "test", credentials }: any = {}) {
  const config = {
    endpoint,
    region,
    credentials: credentials ?? { accessKeyId: account, secretAccessKey: "test" },
    maxAttempts: 1,
  };
  const control = async (method: string, route: string, body?: unknown): Promise<any> => {
    const reply = await fetch(`${endpoint}/_localacm/${route}`, { method, body: JSON.stringify(body) });
    const parsed: any = await reply.json();
    if (!reply.ok) throw Object.assign(new Error(parsed.error), { status: reply.status });
    return parsed;
  };
  return {
    endpoint,
    config,
    acm: new ACM(config),
    pca: new ACMPCA(config),
    route53: new Route53(config),
    sts: new STS(config),
    control,
    advance: (duration: string) => control("POST", "clock", { advance: duration }),
    explain: async (subject: string) =>
      (await control("GET", `explain?subject=${encodeURIComponent(subject)}`)).findings,
    /** The same backend, from another account or region. */
    as: (other) => connect(endpoint, { region, account, ...other }),
  };
}

export type Aws = ReturnType<typeof connect>;

const running: { close(): Promise<void> }[] = [];
afterEach(() => Promise.all(running.splice(0).map((server) => server.close())));

/** A backend of the test's own, closed when the test ends. */
export async function backend(options = {}) {
  const server = await startServer(options);
  running.push(server);
  return { ...connect(server.endpoint), server };
}
