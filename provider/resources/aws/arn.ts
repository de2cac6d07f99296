import type { Validator } from "../../plugin/schema";

export interface Arn {
  readonly partition: string;
  readonly service: string;
  readonly region: string;
  readonly account: string;
  readonly resource: string;
}

export function parseArn(text: string): Arn | undefined {
  const form = /^arn:(?<partition>aws[a-z-]*):(?<service>[^:]+):(?<region>[^:]*):(?<account>[^:]*):(?<resource>.+)/s;
  return form.exec(text)?.groups as Arn | undefined;
}

/** An empty string passes, as it means "not set". */
export const validArn: Validator = (value, name) => {
  if (!value || parseArn(value)) return undefined;
  return `"${name}" (${value}) is an invalid ARN: arn: ${value.startsWith("arn:") ? "not enough sections" : "invalid prefix"}`;
};
