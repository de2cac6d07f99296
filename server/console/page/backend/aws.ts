// The page calls AWS's own operations, so that validation, quotas, faults and the trail apply to it as to any client.

import type { ValidationRecord } from "../../../acm/validation/record";
import type { Place } from "../../api";
import { pause, Refused, send } from "./control";

/** As the SDKs do, a call that was throttled is tried again. */
const RETRY_PAUSES = [300, 800, 1500];

async function call({ account, region }: Place, service: string, path: string, init: RequestInit): Promise<string> {
  const day = new Date().toISOString().slice(0, 10).replaceAll("-", "");
  // An access key of twelve digits stands for that account.
  const authorization = `AWS4-HMAC-SHA256 Credential=${account}/${day}/${region}/${service}/aws4_request`;
  // The mark stands in for a signature under `--enforce-iam`, and names the console in the trail.
  const headers = { ...init.headers, authorization, "x-localacm-console": "1" };
  for (let attempt = 0; ; attempt++) {
    const response = await send(path, { ...init, method: "POST", headers });
    const text = await response.text();
    if (response.ok) return text;
    const refusal = refusalOf(text, response.status);
    const wait = RETRY_PAUSES[attempt];
    if (wait === undefined || !refusal.code?.startsWith("Throttling")) throw refusal;
    await pause(wait);
  }
}

function refusalOf(text: string, status: number): Refused {
  if (text.startsWith("<")) {
    const reply = parseXml(text);
    return new Refused(reply.querySelector("Message")?.textContent ?? "", status, textAt(reply, "Error > Code"));
  }
  const { __type, message, Message } = JSON.parse(text);
  return new Refused(message ?? Message, status, __type);
}

function jsonService(service: string, prefix: string) {
  return async <Output>(place: Place, operation: string, input: object): Promise<Output> => {
    const headers = { "content-type": "application/x-amz-json-1.1", "x-amz-target": `${prefix}.${operation}` };
    return JSON.parse(await call(place, service, "/", { headers, body: JSON.stringify(input) }));
  };
}

export const acm = jsonService("acm", "CertificateManager");
export const pca = jsonService("acm-pca", "ACMPrivateCA");

export async function cloudFormation(place: Place, Action: string, input: Record<string, string>): Promise<Element> {
  const body = new URLSearchParams({ Action, Version: "2010-05-15", ...input });
  return parseXml(await call(place, "cloudformation", "/", { body }));
}

export async function upsertRecord(place: Place, zoneId: string, record: ValidationRecord): Promise<void> {
  const namespace = "https://route53.amazonaws.com/doc/2013-04-01/";
  const node = (name: string, ...content: (Element | string)[]): Element => {
    const element = document.createElementNS(namespace, name);
    element.append(...content);
    return element;
  };
  const recordSet = node(
    "ResourceRecordSet",
    node("Name", record.Name),
    node("Type", record.Type),
    node("TTL", "300"),
    node("ResourceRecords", node("ResourceRecord", node("Value", record.Value))),
  );
  const batch = node("ChangeBatch", node("Changes", node("Change", node("Action", "UPSERT"), recordSet)));
  await call(place, "route53", `/2013-04-01/hostedzone/${encodeURIComponent(zoneId)}/rrset`, {
    headers: { "content-type": "application/xml" },
    body: new XMLSerializer().serializeToString(node("ChangeResourceRecordSetsRequest", batch)),
  });
}

function parseXml(text: string): Element {
  return new DOMParser().parseFromString(text, "application/xml").documentElement;
}

export function textAt(element: Element, path: string): string | undefined {
  return element.querySelector(`:scope > ${path}`)?.textContent ?? undefined;
}

/** Text as the JSON protocol carries a blob. */
export function blob(text: string): string {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}
