import { messageOf } from "../../../common/errors";
import { compare } from "../../../common/text";
import type { Validator } from "../../plugin/schema";
import { isObject } from "../../plugin/values";

export const validJson: Validator = (value, name) => {
  try {
    JSON.parse(value || "null");
    return undefined;
  } catch (error) {
    return `"${name}" contains an invalid JSON: ${messageOf(error)}`;
  }
};

/** Without white space and with sorted keys, so that reformatting is no change. Other text stays as it is. */
export function compactJson(text: string): string {
  const sorted = (_name: string, value: unknown): unknown =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compare(a, b))) : value;
  try {
    return JSON.stringify(JSON.parse(text), sorted);
  } catch {
    return text;
  }
}
