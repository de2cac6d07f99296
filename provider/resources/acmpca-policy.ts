import { required } from "../plugin/schema";
import { validArn } from "./aws/arn";
import { awsResource, importById } from "./aws/define";
import { during, unless } from "./aws/errors";
import { compactJson, validJson } from "./aws/json";
import type { Aws } from "./aws/scope";

const GONE = ["ResourceNotFoundException", "InvalidStateException"];

export const acmpcaPolicy = awsResource({
  schema: {
    resource_arn: required("string", { forceNew: true, validate: validArn }),
    policy: required("string", { validate: validJson, normalize: compactJson }),
  },
  import: importById,

  async create(state, aws) {
    await put(state, aws);
    return { id: state.resource_arn };
  },

  async read({ id }, aws) {
    const reply = await during(
      `reading ACM PCA Policy (${id})`,
      unless(GONE, aws.pca<{ Policy: string }>("GetPolicy", { ResourceArn: id })),
    );
    return reply && { resource_arn: id, policy: compactJson(reply.Policy) };
  },

  update: (state, _change, aws) => put(state, aws),

  async delete({ id }, aws) {
    await during(`deleting ACM PCA Policy (${id})`, unless(GONE, aws.pca("DeletePolicy", { ResourceArn: id })));
  },
});

async function put({ resource_arn, policy }: { resource_arn: string; policy: string }, aws: Aws): Promise<void> {
  await during(
    `putting ACM PCA Policy (${resource_arn})`,
    aws.pca("PutPolicy", { ResourceArn: resource_arn, Policy: policy }),
  );
}
