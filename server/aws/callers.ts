import { createHash } from "node:crypto";
import { partitionOf } from "../../common/arn";
import { idFrom } from "./ids";
import type { Caller } from "./operation";

/** As IAM's ids look: a prefix for the kind, and the same id for the same name. */
export function principalId(prefix: "AIDA" | "AROA", name: string): string {
  return prefix + idFrom(createHash("sha256").update(name).digest().subarray(0, 17));
}

export function rootOf(account: string, region: string, accessKeyId = ""): Caller {
  return { account, accessKeyId, userId: account, arn: `arn:${partitionOf(region)}:iam::${account}:root` };
}

export function isRoot(caller: Caller): boolean {
  return caller.userId === caller.account;
}
