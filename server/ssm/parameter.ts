import { regionalArn } from "../../common/arn";
import { AwsError } from "../aws/errors";
import { epochSeconds } from "../aws/operation";
import { required, string } from "../aws/shapes";
import type { Owner } from "../store/vault";
import type { StoredParameter } from "./parameter-store";

export const parameterName = required(string({ min: 1, max: 2048 }));

export function parameterArn({ Name }: { Name: string }, owner: Owner): string {
  return regionalArn("ssm", owner, `parameter/${Name.replace(/^\//, "")}`);
}

export function parameterNotFound(name: string): AwsError {
  return new AwsError("ParameterNotFound", `Parameter ${name} not found.`);
}

export function describeParameter(parameter: StoredParameter): object {
  const { name: Name, type, value, version, changedAt } = parameter;
  const ARN = parameterArn({ Name }, parameter);
  return {
    Name,
    ARN,
    Type: type,
    Value: value,
    Version: version,
    LastModifiedDate: epochSeconds(changedAt),
    DataType: "text",
  };
}
