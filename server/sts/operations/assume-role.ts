import { SECOND } from "../../../common/duration";
import { AwsError } from "../../aws/errors";
import { randomId } from "../../aws/ids";
import { query } from "../../aws/operation";
import { integer, list, required, string, structure } from "../../aws/shapes";
import { inRole } from "../roles";
import { type Session, sessionSecret, sessionToken } from "../sessions";

/** Every role exists; only `--enforce-iam` asks whom it trusts. The session acts in the role's account. */
export const assumeRole = query({
  name: "AssumeRole",
  input: structure({
    RoleArn: required(string({ min: 20, max: 2048 })),
    RoleSessionName: required(string({ min: 2, max: 64, pattern: "[\\w+=,.@-]*" })),
    DurationSeconds: integer({ min: 900, max: 43_200 }),
    Policy: string({ min: 1, max: 2048 }),
    PolicyArns: list(structure({ arn: required(string({ min: 20, max: 2048 })) }), { max: 10 }),
    ExternalId: string({ min: 2, max: 1224 }),
    SourceIdentity: string({ min: 2, max: 64, pattern: "[\\w+=,.@-]*" }),
  }),
  resource: ({ RoleArn }) => RoleArn,
  run({ RoleArn, RoleSessionName, DurationSeconds = 3600, SourceIdentity, Policy, PolicyArns = [] }, { world }) {
    const caller = inRole(RoleArn, RoleSessionName, randomId("ASIA", 20), world.clock.now());
    if (!caller?.role) throw new AwsError("ValidationError", `${RoleArn} is invalid`);
    const policies = [...(Policy ? [Policy] : []), ...PolicyArns.map(({ arn }) => arn)];
    const session: Session = {
      ...caller,
      // Without the flag they have not been checked, and would not be read.
      role: { ...caller.role, policies: world.iam && policies.length > 0 ? policies : undefined },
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
