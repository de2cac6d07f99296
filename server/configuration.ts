import { resolve } from "node:path";
import { parseDuration } from "../common/duration";
import { messageOf, UserError } from "../common/errors";
import { flagOf, quote } from "../common/text";
import {
  boolean,
  integer,
  list,
  oneOf,
  type Reading,
  type Shape,
  type StructureOf,
  string,
  WrongTypeError,
} from "./aws/shapes";
import { type Access, isLoopbackHost } from "./http/guard";
import type { ServerOptions } from "./options";
import { parseGivenZone } from "./route53/given-zones";
import type { Settings } from "./world/settings";

export interface Configuration {
  readonly port: number;
  readonly host: string;
  readonly access: Access;
  readonly dataDir?: string;
  readonly zones: readonly string[];
  readonly idleAfter?: number;
  readonly quiet: boolean;
  readonly settings: Settings;
}

const text = string({ min: 1 });
const port = integer({ min: 0, max: 65_535 });

const OPTIONS = {
  port,
  host: text,
  token: string({ pattern: "[!-~]+" }),
  noAuth: boolean,
  dataDir: text,
  zone: list(text),
  zones: list(text),
  account: string({ pattern: "\\d{12}" }),
  rules: oneOf(["current", "2018"]),
  pace: oneOf(["fast", "aws"]),
  strict: boolean,
  autoIssue: boolean,
  enforceIam: boolean,
  autoDelegate: boolean,
  failStuck: text,
  idleExit: text,
  dnsPort: port,
  forward: text,
  quiet: boolean,
} satisfies Record<keyof ServerOptions, Shape<unknown>>;

const HINTS: Partial<Record<string, string>> = {
  port: "a number from 0 to 65535",
  dnsPort: "a number from 0 to 65535",
  account: "twelve digits",
  rules: "current or 2018",
  pace: "fast or aws",
  token: "printable ASCII without spaces",
};

/** Checks the options and fills in the defaults. */
export function configure(given: ServerOptions): Configuration {
  const options = readOptions({ ...given, zone: given.zone && [given.zone].flat(), rules: given.rules?.toString() });
  const { host = "127.0.0.1", token, strict = false, failStuck, idleExit } = options;
  const isLoopback = isLoopbackHost(host);
  if (!isLoopback && !token && !options.noAuth) {
    throw new UserError(
      `Listening on ${quote(host)} lets other machines in. Add --token TOKEN, or --no-auth if they may all have your keys.`,
    );
  }
  const zones = [...(options.zone ?? []), ...(options.zones ?? [])];
  for (const zone of zones) parseGivenZone(zone);
  return {
    port: options.port ?? 0,
    host,
    access: { isLoopback, token },
    dataDir: options.dataDir && resolve(options.dataDir),
    zones,
    idleAfter: durationOf("idleExit", idleExit),
    quiet: options.quiet ?? true,
    settings: {
      account: options.account ?? "000000000000",
      rules: options.rules ?? "current",
      pace: options.pace ?? "fast",
      strict,
      autoIssue: options.autoIssue ?? false,
      enforceIam: options.enforceIam ?? false,
      autoDelegate: options.autoDelegate ?? !strict,
      failStuck: durationOf("failStuck", failStuck),
      forward: options.forward === undefined ? null : parseEmulator(options.forward),
      dnsPort: options.dnsPort ?? null,
    },
  };
}

function parseEmulator(given: string): string {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url?.protocol !== "http:" || url.href !== `${url.origin}/`) {
    throw new UserError(
      `--forward takes an emulator's URL without a path, such as http://127.0.0.1:5000, not ${quote(given)}.`,
    );
  }
  if (/(^|\.)(amazonaws\.com(\.cn)?|aws)\.?$/.test(url.hostname)) {
    throw new UserError(`--forward is for another emulator, and ${url.hostname} is AWS itself.`);
  }
  return url.origin;
}

function readOptions(given: Record<string, unknown>): StructureOf<typeof OPTIONS> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(OPTIONS, name) && given[name] !== undefined);
  if (unknown) throw new UserError(`${quote(unknown)} is not an option. They are: ${Object.keys(OPTIONS).join(", ")}.`);
  return Object.fromEntries(
    Object.entries(OPTIONS).flatMap(([name, shape]) =>
      given[name] === undefined || given[name] === null ? [] : [[name, readOption(name, shape, given[name])]],
    ),
  );
}

function readOption(name: string, shape: Shape<unknown>, value: unknown): unknown {
  const reading: Reading = { textual: true, violations: [] };
  try {
    const option = shape.read(value, name, reading);
    if (reading.violations.length === 0) return option;
  } catch (error) {
    if (!(error instanceof WrongTypeError)) throw error;
  }
  const hint = HINTS[name] ?? (shape === boolean ? "true or false" : "some text");
  throw new UserError(`${flagOf(name)} takes ${hint}${name === "token" ? "" : `, not ${quote(value)}`}.`);
}

function durationOf(name: string, text: string | undefined): number | undefined {
  try {
    return text === undefined ? undefined : parseDuration(text);
  } catch (error) {
    throw new UserError(`${flagOf(name)}: ${messageOf(error)}`);
  }
}
