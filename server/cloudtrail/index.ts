import type { Service } from "../aws/operation";
import { lookupEvents } from "./lookup-events";

export const cloudtrail: Service = {
  name: "cloudtrail",
  protocol: { kind: "json" },
  validationCode: "ValidationException",
  operations: [lookupEvents],
};
