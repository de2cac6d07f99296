import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { AccountConfigurations, DEFAULT_EXPIRY_DAYS } from "../account-configurations";

export const getAccountConfiguration = query({
  name: "GetAccountConfiguration",
  rate: 1,
  input: structure({}),
  run: (_input, call) => ({
    ExpiryEvents: { DaysBeforeExpiry: call.world.use(AccountConfigurations).chosenDays(call) ?? DEFAULT_EXPIRY_DAYS },
  }),
});
