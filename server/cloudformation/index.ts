import type { Service } from "../aws/operation";
import * as operations from "./operations";

export const cloudformation: Service = {
  name: "cloudformation",
  protocol: { kind: "query", namespace: "http://cloudformation.amazonaws.com/doc/2010-05-15/" },
  validationCode: "ValidationError",
  operations: Object.values(operations),
};
