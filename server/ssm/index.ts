import type { Service } from "../aws/operation";
import * as operations from "./operations";

/** As much of Systems Manager as stacks and the CDK need. */
export const ssm: Service = {
  name: "ssm",
  protocol: { kind: "json" },
  validationCode: "ValidationException",
  operations: Object.values(operations),
};
