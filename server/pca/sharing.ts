import { parseArn } from "../../common/arn";
import type { Authority } from "./authority";

/** Whether a CA's resource policy has a statement that allows this account anything. Actions and conditions are not read. */
export function isSharedWith({ policy }: Authority, account: string): boolean {
  return statementsOf(policy ?? "{}").some(({ Effect, Principal }) => {
    const principals = [typeof Principal === "string" ? Principal : Principal?.AWS].flat();
    return (
      Effect === "Allow" &&
      principals.some((name) => name === "*" || name === account || parseArn(String(name))?.account === account)
    );
  });
}

interface Statement {
  readonly Effect?: string;
  readonly Principal?: string | { readonly AWS?: string | string[] };
}

/** None if the text is not a policy. */
export function statementsOf(policy: string): Statement[] {
  try {
    return [JSON.parse(policy).Statement]
      .flat()
      .filter((statement) => typeof statement === "object" && statement !== null);
  } catch {
    return [];
  }
}
