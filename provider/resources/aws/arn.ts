import { parseArn } from "../../../common/arn";
import type { Validator } from "../../plugin/schema";

/** An empty string passes, as it means "not set". */
export const validArn: Validator = (value, name) => {
  if (!value || parseArn(value)) return undefined;
  return `"${name}" (${value}) is an invalid ARN: arn: ${value.startsWith("arn:") ? "not enough sections" : "invalid prefix"}`;
};
