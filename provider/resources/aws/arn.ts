import type { Validator } from "../../plugin/schema";

export interface Arn {
  readonly region: string;
  readonly account: string;
}

export function parseArn(text: string): Arn | undefined {
  const [, region = "", account] = /^arn:aws[a-z-]*:[^:]+:([^:]*):([^:]*):./.exec(text) ?? [];
  return account === undefined ? undefined : { region, account };
}

/** An empty string passes, as it means "not set". */
export const validArn: Validator = (value, name) => {
  if (!value || parseArn(value)) return undefined;
  return `"${name}" (${value}) is an invalid ARN: arn: ${value.startsWith("arn:") ? "not enough sections" : "invalid prefix"}`;
};
