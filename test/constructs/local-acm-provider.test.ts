import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Backend, TerraformStack } from "cdktf";
import { LocalAcmProvider } from "localacm";
import { version } from "../../package.json";
import { newApp, newStack, synth } from "./synth";

function localStack(props = {}) {
  const stack = new TerraformStack(newApp(), "stack");
  const provider = new LocalAcmProvider(stack, "aws", { region: "us-east-1", ...props });
  return { stack, provider };
}

test("it is an AwsProvider whose plugin is installed at synth", () => {
  const { stack, provider } = localStack();
  const { json, folder } = synth(stack);
  expect(provider).toBeInstanceOf(AwsProvider);
  expect(json.terraform.required_providers).toEqual({ aws: { source: "localacm.invalid/localacm/aws", version } });
  expect(readFileSync(join(folder, ".terraform.lock.hcl"), "utf8")).toContain("localacm.invalid/localacm/aws");
});

test("endpoint and zones reach the plugin, and endpoints do not", () => {
  const { stack } = localStack({
    endpoint: "http://127.0.0.1:4566",
    zones: ["example.com=Z1"],
    endpoints: [{ acm: "http://127.0.0.1:1" }],
  });
  expect(synth(stack).json.provider.aws).toEqual([
    { region: "us-east-1", localacm_endpoint: "http://127.0.0.1:4566", localacm_zones: ["example.com=Z1"] },
  ]);
});

test("a stack with the stock provider gets no plugin", () => {
  expect(readdirSync(synth(newStack()).folder)).toEqual(["cdk.tf.json"]);
});

test("a stack cannot mix it with the stock provider", () => {
  const { stack } = localStack();
  new AwsProvider(stack, "real", { alias: "real" });
  expect(() => synth(stack)).toThrow(/stack\/real is the stock AwsProvider/);
});

test("a stack cannot keep local resources in remote state", () => {
  const { stack } = localStack();
  new S3Backend(stack, { bucket: "state", key: "site" });
  expect(() => synth(stack)).toThrow(/keeps its state remotely \(S3Backend\)/);
});

test("a bad endpoint or zone list fails at synth", () => {
  expect(() => localStack({ endpoint: "localhost:4566" })).toThrow(/"localhost:4566" is not the URL of a localacm/);
  expect(() => localStack({ zones: "example.com" })).toThrow(/zones must be an array/);
});
