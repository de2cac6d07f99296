import { recall, remember } from "../preferences";

/** A refusal by the backend. `code` is AWS's, where the call was to AWS's API. */
export class Refused extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly code?: string,
  ) {
    super(code ? `${code}: ${message}` : message);
  }
}

let token = recall("token", "sessionStorage");

/** The `--token` of the backend, kept for as long as the tab is open. */
export function setToken(given: string): void {
  token = given;
  remember("token", given, "sessionStorage");
}

export async function send(path: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  if (token) headers.set("x-amz-security-token", token);
  try {
    return await fetch(path, { ...init, headers });
  } catch (cause) {
    throw new Error("The backend does not answer.", { cause });
  }
}

async function control<Reply>(route: string, init: RequestInit): Promise<Reply> {
  const response = await send(`/_localacm/${route}`, init);
  const body = await response.json();
  if (!response.ok) throw new Refused(body.error, response.status);
  return body;
}

export function read<Reply>(route: string, query: object = {}, signal?: AbortSignal): Promise<Reply> {
  return control(`${route}?${new URLSearchParams({ ...query })}`, { signal });
}

export function post<Reply>(route: string, body: object = {}): Promise<Reply> {
  return control(route, { method: "POST", body: JSON.stringify(body) });
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
