import { principalId } from "../aws/callers";
import type { Caller } from "../aws/operation";

export function parseRoleArn(arn: string): { partition: string; account: string; name: string } | undefined {
  const [, partition = "", account, name = ""] =
    /^arn:([a-z-]+):iam::(\d{12}):role\/(?:[!-~]*\/)?([\w+=,.@-]{1,64})$/.exec(arn) ?? [];
  return account ? { partition, account, name } : undefined;
}

/** Who one is after assuming a role, if the ARN is a role's. `since` is a time on the clock. */
export function inRole(roleArn: string, sessionName: string, accessKeyId: string, since: number): Caller | undefined {
  const role = parseRoleArn(roleArn);
  return (
    role && {
      account: role.account,
      accessKeyId,
      arn: `arn:${role.partition}:sts::${role.account}:assumed-role/${role.name}/${sessionName}`,
      userId: `${principalId("AROA", roleArn)}:${sessionName}`,
      role: { arn: roleArn, name: role.name, since },
    }
  );
}
