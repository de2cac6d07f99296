// The names and types of hashicorp/aws, which scripts/aws-schemas.js derives at build time.
import { readAsset } from "../assets";
import type { Nesting } from "../plugin/schema";
import type { Type } from "../plugin/values";

export interface Shape {
  readonly arguments?: Readonly<Record<string, Type>>;
  readonly computed?: Readonly<Record<string, Type>>;
  readonly blocks?: Readonly<Record<string, readonly [Nesting, Shape]>>;
}

/** The release of hashicorp/aws that the bindings describe. */
export const CATALOGUE_RELEASE = "hashicorp/aws 6.25";

let lines: string | undefined;

/** The shape of a resource type, or of a data source when the name begins with `data.`. */
export function shapeOf(type: string): Shape | undefined {
  lines ??= readAsset("aws-schemas.tsv").toString("latin1");
  const start = lines.indexOf(`\n${type}\t`);
  return start === -1 ? undefined : JSON.parse(lines.slice(start + type.length + 2, lines.indexOf("\n", start + 1)));
}
