export interface Arn {
  readonly partition: string;
  readonly service: string;
  readonly region: string;
  readonly account: string;
  readonly resource: string;
}

export function partitionOf(region: string): string {
  return region.startsWith("cn-") ? "aws-cn" : region.startsWith("us-gov-") ? "aws-us-gov" : "aws";
}

export function regionalArn(service: string, owner: Pick<Arn, "account" | "region">, resource: string): string {
  return `arn:${partitionOf(owner.region)}:${service}:${owner.region}:${owner.account}:${resource}`;
}

export function parseArn(text: string): Arn | undefined {
  const form = /^arn:(?<partition>aws[a-z-]*):(?<service>[^:]+):(?<region>[^:]*):(?<account>[^:]*):(?<resource>.+)/s;
  return form.exec(text)?.groups as Arn | undefined;
}
