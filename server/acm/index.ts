import type { Service } from "../aws/operation";
import { recordAcmCall } from "../cloudtrail/acm-calls";
import * as operations from "./operations";

export const acm: Service = {
  name: "acm",
  protocol: { kind: "json" },
  validationCode: "ValidationException",
  hidesValues: true,
  operations: Object.values(operations),
  record: recordAcmCall,
};
