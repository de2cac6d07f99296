import { resolve } from "node:path";
import { parseDuration } from "../common/duration";
import { UserError } from "../common/errors";
import { quote } from "../common/text";
import {
  boolean,
  integer,
  list,
  oneOf,
  type Reading,
  type Shape,
  type StructureOf,
  string,
  structure,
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
  readonly settings: Settings;
}

const text = string({ min: 1 });

const OPTIONS = {
  port: integer({ min: 0, max: 65_535 }),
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
} satisfies Record<keyof ServerOptions, Shape<unknown>>;

const HINTS: Partial<Record<string, string>> = {
  port: "a number from 0 to 65535",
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
    idleAfter: idleExit === undefined ? undefined : parseDuration(idleExit),
    settings: {
      account: options.account ?? "000000000000",
      rules: options.rules ?? "current",
      pace: options.pace ?? "fast",
      strict,
      autoIssue: options.autoIssue ?? false,
      enforceIam: options.enforceIam ?? false,
      autoDelegate: options.autoDelegate ?? !strict,
      failStuck: failStuck === undefined ? undefined : parseDuration(failStuck),
    },
  };
}

function readOptions(given: Record<string, unknown>): StructureOf<typeof OPTIONS> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(OPTIONS, name) && given[name] !== undefined);
  if (unknown) throw new UserError(`${quote(unknown)} is not an option. They are: ${Object.keys(OPTIONS).join(", ")}.`);
  const reading: Reading = { textual: true, violations: [] };
  try {
    const options = structure(OPTIONS).read(given, "", reading);
    const [{ path = "" } = {}] = reading.violations;
    if (!path) return options;
    throw new UserError(
      `The ${path} must be ${HINTS[path] ?? "some text"}${path === "token" ? "" : `, not ${quote(given[path])}`}.`,
    );
  } catch (error) {
    throw error instanceof WrongTypeError ? new UserError(error.message) : error;
  }
}
