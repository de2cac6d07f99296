import { MINUTE } from "../../common/duration";
import { asArray } from "../../common/xml";
import { isEquivalent } from "../plugin/planner";
import { computed, optional, required, STRING_MAP, STRING_SET } from "../plugin/schema";
import { oneOf } from "../plugin/validation";
import { UNKNOWN } from "../plugin/values";
import { awsResource, importById, type State } from "./aws/define";
import { during, unless } from "./aws/errors";
import { compactJson, validJson } from "./aws/json";
import type { Aws } from "./aws/scope";
import { filterTags, fromTagList, type Tag, toTagList } from "./aws/tags";
import { explained, waitForState } from "./aws/wait";
import { nonEmpty, uniqueToken } from "./aws/wire-values";

/** A list in the query protocol. */
type Members<T> = { readonly member?: T | T[] } | undefined;

interface Stack {
  readonly StackId: string;
  readonly StackName: string;
  readonly StackStatus: string;
  readonly StackStatusReason?: string;
  readonly RoleARN?: string;
  readonly TimeoutInMinutes?: string;
  readonly Capabilities: Members<string>;
  readonly NotificationARNs: Members<string>;
  readonly Parameters: Members<{ ParameterKey: string; ParameterValue: string }>;
  readonly Outputs: Members<{ OutputKey: string; OutputValue: string }>;
  readonly Tags: Members<Tag>;
}

interface StackEvent {
  readonly ClientRequestToken?: string;
  readonly ResourceStatus: string;
  readonly ResourceStatusReason?: string;
}

const UPDATABLE = {
  template_body: optional("string", { computed: true, normalize: compactJson }),
  template_url: optional("string"),
  policy_body: optional("string", { computed: true, validate: validJson, normalize: compactJson }),
  policy_url: optional("string"),
  iam_role_arn: optional("string"),
  parameters: optional(STRING_MAP, { computed: true }),
  capabilities: optional(STRING_SET, {
    validate: oneOf("CAPABILITY_IAM", "CAPABILITY_NAMED_IAM", "CAPABILITY_AUTO_EXPAND"),
  }),
  notification_arns: optional(STRING_SET),
};

const schema = {
  name: required("string", { forceNew: true }),
  ...UPDATABLE,
  disable_rollback: optional("bool", { forceNew: true }),
  on_failure: optional("string", { forceNew: true, validate: oneOf("DO_NOTHING", "ROLLBACK", "DELETE") }),
  timeout_in_minutes: optional("number", { forceNew: true }),
  outputs: computed(STRING_MAP),
};

const IN_PROGRESS = [
  "CREATE",
  "DELETE",
  "ROLLBACK",
  "UPDATE",
  "UPDATE_COMPLETE_CLEANUP",
  "UPDATE_ROLLBACK",
  "UPDATE_ROLLBACK_COMPLETE_CLEANUP",
].map((phase) => `${phase}_IN_PROGRESS`);

export const cloudformationStack = awsResource({
  schema,
  tags: "inline",
  timeouts: { create: 30 * MINUTE, update: 30 * MINUTE, delete: 30 * MINUTE },
  import: importById,

  plan({ prior, planned }) {
    const differs = Object.entries(UPDATABLE).some(
      ([name, field]) => prior && !isEquivalent(field, prior[name] ?? null, planned[name] ?? null),
    );
    if (differs) planned.outputs = UNKNOWN;
  },

  async create(state, aws) {
    const token = uniqueToken();
    const { StackId: id } = await during(
      `creating CloudFormation Stack (${state.name})`,
      aws.cloudformation<{ StackId: string }>("CreateStack", {
        ...stackInput(state, token),
        StackName: state.name,
        DisableRollback: state.disable_rollback || null,
        OnFailure: state.on_failure || null,
        TimeoutInMinutes: state.timeout_in_minutes || null,
      }),
    );
    aws.call.keep({ id });
    await completed("create", id, token, aws);
    return {};
  },

  async read(state, aws) {
    const stack = await during(`reading CloudFormation Stack (${state.id})`, describe(state.id, aws));
    if (!stack || stack.StackStatus === "DELETE_COMPLETE") return undefined;
    const { TemplateBody } = await during(
      `reading CloudFormation Stack (${state.id}) template`,
      aws.cloudformation<{ TemplateBody: string }>("GetTemplate", {
        StackName: stack.StackId,
        TemplateStage: "Original",
      }),
    );
    const parameters = Object.fromEntries(
      asArray(stack.Parameters?.member).map((it) => [it.ParameterKey, it.ParameterValue]),
    );
    return {
      id: stack.StackId,
      name: stack.StackName,
      template_body: compactJson(TemplateBody),
      iam_role_arn: stack.RoleARN,
      disable_rollback: state.disable_rollback ?? false,
      timeout_in_minutes: Number(stack.TimeoutInMinutes ?? 0),
      capabilities: asArray(stack.Capabilities?.member),
      notification_arns: asArray(stack.NotificationARNs?.member),
      // Defaults that the template supplied are left out, or they would show as a change.
      parameters: filterTags(parameters, (key) => Object.hasOwn(state.parameters ?? {}, key)),
      outputs: Object.fromEntries(asArray(stack.Outputs?.member).map((it) => [it.OutputKey, it.OutputValue])),
      tags_all: fromTagList(asArray(stack.Tags?.member)),
    };
  },

  async update(state, _change, aws) {
    const token = uniqueToken();
    const input = { ...stackInput(state, token), StackName: state.id, Tags: toTagList(state.tags_all) };
    const started = await during(
      `updating CloudFormation Stack (${state.id})`,
      unless([["ValidationError", "No updates are to be performed"]], aws.cloudformation("UpdateStack", input)),
    );
    if (started) await completed("update", state.id, token, aws);
  },

  async delete({ id }, aws) {
    const token = uniqueToken();
    const deletion = aws.cloudformation("DeleteStack", { StackName: id, ClientRequestToken: token }).then(() => true);
    if (await during(`deleting CloudFormation Stack (${id})`, unless(["ValidationError"], deletion))) {
      await completed("delete", id, token, aws);
    }
  },
});

function stackInput(state: State<typeof schema>, ClientRequestToken: string): object {
  return {
    ClientRequestToken,
    ...(state.template_url ? { TemplateURL: state.template_url } : { TemplateBody: state.template_body }),
    ...(state.policy_url ? { StackPolicyURL: state.policy_url } : { StackPolicyBody: state.policy_body || null }),
    RoleARN: state.iam_role_arn || null,
    Capabilities: nonEmpty(state.capabilities),
    NotificationARNs: nonEmpty(state.notification_arns),
    Parameters: nonEmpty(
      Object.entries(state.parameters ?? {}).map(([ParameterKey, ParameterValue]) => ({
        ParameterKey,
        ParameterValue,
      })),
    ),
    Tags: nonEmpty(toTagList(state.tags_all)),
  };
}

async function describe(StackName: string, aws: Aws): Promise<Stack | undefined> {
  const reply = await unless(
    [["ValidationError", "does not exist"]],
    aws.cloudformation<{ Stacks: Members<Stack> }>("DescribeStacks", { StackName }),
  );
  return asArray(reply?.Stacks?.member)[0];
}

/** Waits out any rollback. */
async function completed(action: "create" | "update" | "delete", id: string, token: string, aws: Aws): Promise<void> {
  const goal = `${action.toUpperCase()}_COMPLETE`;
  await during(
    `waiting for CloudFormation Stack (${id}) ${action}`,
    waitForState(aws, { subject: id, timeout: aws.timeout, pending: IN_PROGRESS, target: [goal] }, async () => {
      const stack = await describe(id, aws);
      const state = stack?.StackStatus ?? "DELETE_COMPLETE";
      if (state === goal || IN_PROGRESS.includes(state)) return { state };
      const reasons = (await failureReasons(id, token, aws)).join("\n") || stack?.StackStatusReason;
      throw await explained(aws, id, `stack status (${state}): ${reasons ?? ""}`);
    }),
  );
}

/** From the events of one request, which are the newest. */
async function failureReasons(StackName: string, token: string, aws: Aws): Promise<string[]> {
  const reasons: string[] = [];
  let NextToken: string | undefined;
  do {
    const page = await aws.cloudformation<{ StackEvents: Members<StackEvent>; NextToken?: string }>(
      "DescribeStackEvents",
      { StackName, NextToken },
    );
    for (const { ClientRequestToken, ResourceStatus, ResourceStatusReason } of asArray(page.StackEvents?.member)) {
      if (ClientRequestToken !== token) return reasons;
      if (ResourceStatusReason && /_FAILED$|^ROLLBACK_/.test(ResourceStatus)) reasons.push(ResourceStatusReason);
    }
    NextToken = page.NextToken;
  } while (NextToken);
  return reasons;
}
