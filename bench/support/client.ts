// A minimal HTTP client. An SDK, or even node:http, would cost more than the servers that it measures.
import { connect, type Socket } from "node:net";

export interface Reply {
  readonly status: number;
  readonly body: Buffer;
}

export class Connection {
  private socket: Socket | undefined;

  constructor(private readonly port: number) {}

  send(request: Buffer): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const socket = this.socket ?? connect({ port: this.port, host: "127.0.0.1", noDelay: true });
      const chunks: Buffer[] = [];
      let [size, start, length, head] = [0, -1, 0, ""];
      socket.removeAllListeners("data").removeAllListeners("error").on("error", reject);
      socket.on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (start < 0) {
          const text = Buffer.concat(chunks).toString("latin1", 0, 2048);
          if (!text.includes("\r\n\r\n")) return;
          start = text.indexOf("\r\n\r\n") + 4;
          head = text.slice(0, start);
          length = Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0);
        }
        if (size < start + length) return;
        this.socket = socket;
        if (/connection: close/i.test(head)) this.close();
        resolve({ status: Number(head.slice(9, 12)), body: Buffer.concat(chunks).subarray(start) });
      });
      socket.write(request);
    });
  }

  /** Throws unless the call succeeds, so that no figure counts refusals. */
  async call(request: Buffer): Promise<Buffer> {
    const { status, body } = await this.send(request);
    if (status >= 300) throw new Error(`The server answered ${status}: ${body}`);
    return body;
  }

  async json<Body>(request: Buffer): Promise<Body> {
    return JSON.parse((await this.call(request)).toString());
  }

  close(): void {
    this.socket?.destroy();
    this.socket = undefined;
  }
}

function httpRequest(method: string, path: string, headers: Record<string, string>, body: string): Buffer {
  const all = { Host: "127.0.0.1", ...headers, "Content-Length": Buffer.byteLength(body) };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(`${method} ${path} HTTP/1.1\r\n${lines.join("")}\r\n${body}`);
}

function signedFor(service: string, type: string): Record<string, string> {
  const credential = `Credential=test/20260101/us-east-1/${service}/aws4_request`;
  return { Authorization: `AWS4-HMAC-SHA256 ${credential}, SignedHeaders=host, Signature=0`, "Content-Type": type };
}

export function acm(operation: string, input: object = {}): Buffer {
  const headers = {
    ...signedFor("acm", "application/x-amz-json-1.1"),
    "X-Amz-Target": `CertificateManager.${operation}`,
  };
  return httpRequest("POST", "/", headers, JSON.stringify(input));
}

export function requestCertificate(DomainName: string, more: object = {}): Buffer {
  return acm("RequestCertificate", { DomainName, ValidationMethod: "DNS", ...more });
}

export function upsertCname(zoneId: string, name: string, value: string): Buffer {
  const records = `<ResourceRecords><ResourceRecord><Value>${value}</Value></ResourceRecord></ResourceRecords>`;
  const set = `<ResourceRecordSet><Name>${name}</Name><Type>CNAME</Type><TTL>60</TTL>${records}</ResourceRecordSet>`;
  const batch = `<ChangeBatch><Changes><Change><Action>UPSERT</Action>${set}</Change></Changes></ChangeBatch>`;
  const body = `<ChangeResourceRecordSetsRequest>${batch}</ChangeResourceRecordSetsRequest>`;
  return httpRequest("POST", `/2013-04-01/hostedzone/${zoneId}/rrset`, signedFor("route53", "text/xml"), body);
}

export function cloudformation(Action: string, input: Record<string, string>): Buffer {
  const body = new URLSearchParams({ Action, Version: "2010-05-15", ...input }).toString();
  return httpRequest("POST", "/", signedFor("cloudformation", "application/x-www-form-urlencoded"), body);
}

export function control(method: string, route: string, body: object = {}): Buffer {
  return httpRequest(method, `/_localacm/${route}`, {}, JSON.stringify(body));
}

export const RAISE_QUOTAS = control("PUT", "quotas", { certificates: 10_000_000, recordSetsPerZone: 10_000_000 });

export interface Described {
  readonly Certificate: {
    readonly Status: string;
    readonly DomainValidationOptions: [{ readonly ResourceRecord: { readonly Name: string; readonly Value: string } }];
  };
}

/** Requests a certificate, and returns its ARN with the call that writes its record. */
export async function pendingCertificate(
  connection: Connection,
  name: string,
  more?: object,
): Promise<{ arn: string; prove: Buffer }> {
  const { CertificateArn } = await connection.json<{ CertificateArn: string }>(requestCertificate(name, more));
  const { Certificate } = await connection.json<Described>(acm("DescribeCertificate", { CertificateArn }));
  const { Name, Value } = Certificate.DomainValidationOptions[0].ResourceRecord;
  return { arn: CertificateArn, prove: upsertCname("Z1", Name, Value) };
}
