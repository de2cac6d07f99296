import { command } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { parameterArn, parameterName, parameterNotFound } from "../parameter";
import { ParameterStore } from "../parameter-store";

export const deleteParameter = command({
  name: "DeleteParameter",
  input: structure({ Name: parameterName }),
  resource: parameterArn,
  run({ Name }, call) {
    const parameters = call.world.use(ParameterStore);
    if (!parameters.stored(call, Name)) throw parameterNotFound(Name);
    parameters.delete(call, Name);
    return {};
  },
});
