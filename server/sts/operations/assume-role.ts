import { createHash } from "node:crypto";
import { SECOND } from "../../../common/duration";
import { AwsError } from "../../aws/errors";
import { idFrom, randomId } from "../../aws/ids";
import { query } from "../../aws/operation";
import { integer, required, string, structure } from "../../aws/shapes";
import { type Session, sessionSecret, sessionToken } from "../sessions";

/** Every role exists and trusts every caller. The session acts in the role's account. */
export const assumeRole = query({
  name: "AssumeRole",
  input: structure({
    RoleArn: required(string({ min: 20, max: 2048 })),
    RoleSessionName: required(string({ min: 2, max: 64, pattern: "[\\w+=,.@-]*" })),
    DurationSeconds: integer({ min: 900, max: 43_200 }),
    ExternalId: string({ min: 2, max: 1224 }),
    SourceIdentity: string({ min: 2, max: 64, pattern: "[\\w+=,.@-]*" }),
  }),
  resource: ({ RoleArn }) => RoleArn,
  run({ RoleArn, RoleSessionName, DurationSeconds = 3600, SourceIdentity }, { world }) {
    const [, partition, account, role] =
      /^arn:([a-z-]+):iam::(\d{12}):role\/(?:[!-~]*\/)?([\w+=,.@-]{1,64})$/.exec(RoleArn) ?? [];
    if (!account) throw new AwsError("ValidationError", `${RoleArn} is invalid`);
    const roleId = `AROA${idFrom(createHash("sha256").update(RoleArn).digest().subarray(0, 17))}`;
    const session: Session = {
      account,
      accessKeyId: randomId("ASIA", 20),
      arn: `arn:${partition}:sts::${account}:assumed-role/${role}/${RoleSessionName}`,
      userId: `${roleId}:${RoleSessionName}`,
      expiresAt: Date.now() + DurationSeconds * SECOND,
    };
    return {
      Credentials: {
        AccessKeyId: session.accessKeyId,
        SecretAccessKey: sessionSecret(world.vault, session.accessKeyId),
        SessionToken: sessionToken(world.vault, session),
        Expiration: new Date(session.expiresAt),
      },
      AssumedRoleUser: { AssumedRoleId: session.userId, Arn: session.arn },
      SourceIdentity,
    };
  },
});
