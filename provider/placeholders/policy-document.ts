import { UserError } from "../../common/errors";
import type { Values } from "../plugin/values";

interface Policy {
  Version?: string;
  Id?: string;
  Statement?: Statement | Statement[];
}
type Statement = Record<string, unknown>;

interface StatementBlock {
  sid: string | null;
  effect: string | null;
  actions: string[] | null;
  not_actions: string[] | null;
  resources: string[] | null;
  not_resources: string[] | null;
  principals: PrincipalBlock[];
  not_principals: PrincipalBlock[];
  condition: { test: string; variable: string; values: string[] | null }[];
}
type PrincipalBlock = { type: string; identifiers: string[] | null };

/** `aws_iam_policy_document` is rendered for real: it calls no API, and configurations decode its result. */
export function renderPolicyDocument(config: Values): Values {
  const statementsIn = (argument: string): Statement[] =>
    ((config[argument] ?? []) as (string | null)[]).flatMap((text) => [parse(argument, text).Statement ?? []].flat());
  const statements: Statement[] = [];
  const own = (config.statement as unknown as StatementBlock[]).map(renderStatement);
  for (const statement of [
    ...statementsIn("source_policy_documents"),
    ...own,
    ...statementsIn("override_policy_documents"),
  ]) {
    const replaced = statement.Sid ? statements.findIndex(({ Sid }) => Sid === statement.Sid) : -1;
    statements[replaced === -1 ? statements.length : replaced] = statement;
  }
  const policy = {
    Version: config.version ?? "2012-10-17",
    Id: config.policy_id ?? undefined,
    Statement: statements.length > 0 ? statements : undefined,
  };
  return { json: JSON.stringify(policy, null, 2), minified_json: JSON.stringify(policy) };
}

function parse(argument: string, text: string | null): Policy {
  try {
    return JSON.parse(text || "{}") ?? {};
  } catch {
    throw new UserError(`"${argument}" contains an invalid JSON policy`);
  }
}

function renderStatement(block: StatementBlock): Statement {
  const conditions: Record<string, Record<string, unknown>> = {};
  for (const { test, variable, values } of block.condition) {
    const earlier = [conditions[test]?.[variable] ?? []].flat() as string[];
    conditions[test] = { ...conditions[test], [withVariables(variable)]: oneOrMany([...earlier, ...(values ?? [])]) };
  }
  return {
    Sid: block.sid || undefined,
    Effect: block.effect ?? "Allow",
    Action: oneOrMany(block.actions),
    NotAction: oneOrMany(block.not_actions),
    Resource: oneOrMany(block.resources),
    NotResource: oneOrMany(block.not_resources),
    Principal: renderPrincipals(block.principals),
    NotPrincipal: renderPrincipals(block.not_principals),
    Condition: block.condition.length > 0 ? conditions : undefined,
  };
}

function renderPrincipals(blocks: readonly PrincipalBlock[]): unknown {
  if (blocks.length === 0) return undefined;
  if (blocks.length === 1 && blocks[0]?.type === "*") return "*";
  const identifiersOf = (kind: string): string[] =>
    blocks.flatMap(({ type, identifiers }) => (type === kind && identifiers) || []);
  return Object.fromEntries(blocks.map(({ type }) => [type, oneOrMany(identifiersOf(type))]));
}

function oneOrMany(items: readonly string[] | null): string | string[] | undefined {
  return items && items.length > 1 ? items.map(withVariables) : items?.map(withVariables)[0];
}

/** `&{aws:username}` is how a configuration writes IAM's `${aws:username}`. */
function withVariables(text: string): string {
  return text.replaceAll("&{", "${");
}
