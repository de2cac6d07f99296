import { randomUUID } from "node:crypto";
import { acm } from "../../acm";
import { DEFAULT_EXPIRY_DAYS } from "../../acm/account-configurations";
import { putAccountConfiguration } from "../../acm/operations";
import type { ResourceContext } from "./context";
import { fields, number } from "./properties";
import type { ResourceType } from "./resource-type";

function put(context: ResourceContext, DaysBeforeExpiry = DEFAULT_EXPIRY_DAYS): undefined {
  const IdempotencyToken = randomUUID().replaceAll("-", "");
  context.call(acm, putAccountConfiguration, { ExpiryEvents: { DaysBeforeExpiry }, IdempotencyToken });
}

function configure(context: ResourceContext): string {
  put(context, number(fields(context.properties, "ExpiryEventsConfiguration"), "DaysBeforeExpiry"));
  return context.account;
}

export const acmAccount: ResourceType = {
  properties: ["ExpiryEventsConfiguration"],
  required: ["ExpiryEventsConfiguration"],
  replacedBy: [],
  attributes: { AccountId: ({ account }) => account },
  create: configure,
  update: configure,
  delete: (context) => put(context),
};
