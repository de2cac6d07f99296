import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { describeParameter, parameterArn, parameterName, parameterNotFound } from "../parameter";
import { ParameterStore } from "../parameter-store";

export const getParameter = query({
  name: "GetParameter",
  input: structure({ Name: parameterName }),
  resource: parameterArn,
  run({ Name }, call) {
    const parameter = call.world.use(ParameterStore).find(call, Name);
    if (!parameter) throw parameterNotFound(Name);
    return { Parameter: describeParameter(parameter) };
  },
});
