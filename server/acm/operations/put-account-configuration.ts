import { HOUR } from "../../../common/duration";
import { command } from "../../aws/operation";
import { integer, required, structure } from "../../aws/shapes";
import { ownerKey } from "../../store/vault";
import { Idempotency } from "../../world/idempotency";
import { AccountConfigurations, DEFAULT_EXPIRY_DAYS } from "../account-configurations";
import { Certificates } from "../certificates";
import { conflict, validationError } from "../errors";
import { idempotencyToken } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";

export const putAccountConfiguration = command({
  name: "PutAccountConfiguration",
  rate: 1,
  input: structure({
    ExpiryEvents: structure({ DaysBeforeExpiry: integer({ min: 1 }) }),
    IdempotencyToken: required(idempotencyToken),
  }),
  run({ ExpiryEvents, IdempotencyToken }, call) {
    const { world } = call;
    const days = ExpiryEvents?.DaysBeforeExpiry;
    if (days === undefined) throw validationError("Configuration for events is empty.");
    if (days > DEFAULT_EXPIRY_DAYS) throw validationError(`Days before expiry cannot be over ${DEFAULT_EXPIRY_DAYS}.`);
    const tokenKey = `PutAccountConfiguration ${ownerKey(call)} ${IdempotencyToken}`;
    const earlier = world.use(Idempotency).recall(tokenKey);
    if (earlier === String(days)) return {};
    if (earlier) throw conflict("A different request with same idempotency token has already been processed.");
    world.use(Idempotency).remember(tokenKey, String(days), HOUR);
    world.use(AccountConfigurations).choose(call, days);
    // Each certificate's first notice moves with it.
    for (const certificate of world.use(Certificates).table.find("owner", ownerKey(call))) {
      if (!certificate.isDeleted) world.use(Lifecycle).save(certificate);
    }
    return {};
  },
});
