import type { Service } from "../aws/operation";
import * as operations from "./operations";

export const sts: Service = {
  name: "sts",
  validationCode: "ValidationError",
  protocol: { kind: "query", namespace: "https://sts.amazonaws.com/doc/2011-06-15/" },
  operations: Object.values(operations),
};
