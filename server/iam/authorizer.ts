import { UserError } from "../../common/errors";
import { isRoot } from "../aws/callers";
import { AwsError } from "../aws/errors";
import type { Attempt } from "../aws/invoke";
import type { Call, Caller } from "../aws/operation";
import { parseRoleArn } from "../sts/roles";
import type { World } from "../world/world";
import { contextOf, type Input } from "./condition-keys";
import { Needs } from "./needs";
import { decide, type Question, readPolicy, type Statement } from "./policy";
import { type Principal, Principals, roleKey } from "./principals";

const TAG_ON_CREATE = ["acm:RequestCertificate", "acm:ImportCertificate"];
const CLOUDFORMATION = "cloudformation.amazonaws.com";

/** Decides calls by the policies of their callers. */
export class Authorizer {
  private readonly principals: Principals;
  /** A principal's row is replaced when it changes, which empties its entry. */
  private readonly statements = new WeakMap<Principal, Statement[]>();

  constructor(private readonly world: World) {
    this.principals = world.use(Principals);
  }

  /** Throws AWS's refusal, unless the call is allowed. */
  authorize(call: Call, { action, resource, input: given, isJson }: Attempt): void {
    if (action === "sts:GetCallerIdentity") return;
    const input = given as Input;
    const ask = (action: string, resource: string): void => {
      this.world.use(Needs).note(call.caller, action, resource);
      const question = { action, resource, context: contextOf(call, action, resource, input) };
      const reason =
        action === "sts:AssumeRole" ? this.whyNotAssume(call.caller, question) : this.whyNot(call.caller, question);
      if (reason === undefined) return;
      const target = resource === "*" ? "" : ` on resource: ${resource}`;
      const message = `User: ${call.caller.arn} is not authorized to perform: ${action}${target}${reason}`;
      throw isJson ? new AwsError("AccessDeniedException", message) : new AwsError("AccessDenied", message, 403);
    };
    ask(action, resource);
    if (input.Tags && TAG_ON_CREATE.includes(action)) ask("acm:AddTagsToCertificate", resource);
    if (action === "sts:AssumeRole") checkSessionPolicies(input);
    if (input.RoleARN) {
      ask("iam:PassRole", input.RoleARN);
      this.checkStackRole(input.RoleARN, call);
    }
  }

  /** The end of the refusal's sentence, if there is a refusal. */
  private whyNot(caller: Caller, question: Question, isGranted = false): string | undefined {
    if (isRoot(caller)) return undefined;
    const own = decide(this.statementsOf(caller), question);
    const limits = caller.role?.policies?.flatMap((policy) => readPolicy(policy));
    const session = limits ? decide(limits, question) : "Allow";
    if (own === "Deny") return " with an explicit deny in an identity-based policy";
    if (session === "Deny") return " with an explicit deny in a session policy";
    if (!own && !isGranted) return ` because no identity-based policy allows the ${question.action} action`;
    return session ? undefined : ` because no session policy allows the ${question.action} action`;
  }

  /** The role must trust the caller. Where it names a caller of its own account, that is permission enough. */
  private whyNotAssume(caller: Caller, question: Question): string | undefined {
    const trust = this.trustOf(question.resource);
    const naming = (names: readonly (string | undefined)[]): Statement["effect"] | undefined =>
      decide(statementsNaming(trust ?? [], names), question);
    const itself = ["*", caller.arn, caller.role?.arn];
    const itsAccount = [caller.account, `arn:${caller.arn.split(":")[1]}:iam::${caller.account}:root`];
    const isTrusted = !trust || naming([...itself, ...itsAccount]) === "Allow";
    const isGranted = naming(itself) === "Allow" && parseRoleArn(question.resource)?.account === caller.account;
    // STS gives no reason, so as not to tell strangers about a role.
    return isTrusted && this.whyNot(caller, question, isGranted) === undefined ? undefined : "";
  }

  private checkStackRole(arn: string, { account }: Call): void {
    const trust = this.trustOf(arn);
    const question = { action: "sts:AssumeRole", resource: arn, context: new Map([["aws:sourceaccount", [account]]]) };
    const isTrusted = !trust || decide(statementsNaming(trust, ["*", CLOUDFORMATION]), question) === "Allow";
    if (!isTrusted || parseRoleArn(arn)?.account !== account)
      throw new AwsError("ValidationError", `Role ${arn} is invalid or cannot be assumed`);
  }

  private trustOf(roleArn: string): Statement[] | undefined {
    const name = parseRoleArn(roleArn);
    const policy = name && this.principals.roles.get(roleKey(name))?.trustPolicy;
    return policy ? readPolicy(policy, "trust") : undefined;
  }

  private statementsOf({ account, accessKeyId, role }: Caller): Statement[] {
    const { identities, roles } = this.principals;
    const principal = role ? roles.get(roleKey({ account, name: role.name })) : identities.get(accessKeyId);
    if (!principal) return [];
    const statements = this.statements.get(principal) ?? principal.policies.flatMap((policy) => readPolicy(policy));
    this.statements.set(principal, statements);
    return statements;
  }
}

function statementsNaming(trust: readonly Statement[], names: readonly (string | undefined)[]): Statement[] {
  return trust.filter(({ principals }) => principals.some((principal) => names.includes(principal)));
}

function checkSessionPolicies({ Policy, PolicyArns = [] }: Input): void {
  try {
    if (Policy) readPolicy(Policy);
    for (const { arn } of PolicyArns) readPolicy(arn);
  } catch (error) {
    throw error instanceof UserError ? new AwsError("MalformedPolicyDocument", error.message) : error;
  }
}
