import { readFileSync } from "node:fs";
import { join } from "node:path";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformStack } from "cdktf";
import { temporaryFolder } from "../support/tools";

export function newApp(outdir = temporaryFolder()) {
  return new App({ outdir, stackTraces: false });
}

/** A stack on the stock provider. */
export function newStack(app = newApp(), id = "stack") {
  const stack = new TerraformStack(app, id);
  new AwsProvider(stack, "aws", { region: "us-east-1" });
  return stack;
}

/** Synthesizes the whole app, and reads back what Terraform and the user get for one stack. */
export function synth(stack) {
  const app = App.of(stack);
  app.synth();
  const folder = join(app.outdir, "stacks", stack.node.id);
  const text = readFileSync(join(folder, "cdk.tf.json"), "utf8");
  const json = JSON.parse(text, (key, value) => (key === "//" ? undefined : value));
  const all = (type): any[] => Object.values(json.resource?.[type] ?? {});
  return {
    folder,
    text,
    json,
    certificate: all("aws_acm_certificate")[0],
    records: all("aws_route53_record"),
    validation: all("aws_acm_certificate_validation")[0],
    warnings: app.manifest.forStack(stack).annotations.map(({ message }) => message),
  };
}
