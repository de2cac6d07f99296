import type { Service } from "../aws/operation";
import * as operations from "./operations";

export const pca: Service = {
  name: "acm-pca",
  protocol: { kind: "json" },
  validationCode: "ValidationException",
  operations: Object.values(operations),
};
