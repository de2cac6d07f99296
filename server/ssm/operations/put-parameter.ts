import { AwsError } from "../../aws/errors";
import { command } from "../../aws/operation";
import { boolean, oneOf, required, string, structure } from "../../aws/shapes";
import { parameterArn } from "../parameter";
import { ParameterStore } from "../parameter-store";

export const putParameter = command({
  name: "PutParameter",
  input: structure({
    Name: required(string({ min: 1, max: 2048, pattern: "[a-zA-Z0-9_./-]+" })),
    Value: required(string({ min: 1, max: 8192 })),
    Type: oneOf(["String", "StringList", "SecureString"]),
    Overwrite: boolean,
  }),
  resource: parameterArn,
  run({ Name, Value, Type, Overwrite }, call) {
    if (Type === "SecureString")
      throw new AwsError("UnsupportedParameterType", "SecureString is not modelled by localacm.");
    const parameters = call.world.use(ParameterStore);
    const existing = parameters.stored(call, Name);
    if (existing && !Overwrite) {
      const advice = "To overwrite this value, set the overwrite option in the request to true.";
      throw new AwsError("ParameterAlreadyExists", `The parameter already exists. ${advice}`);
    }
    const type = Type ?? existing?.type;
    if (!type) throw new AwsError("ValidationException", "A parameter type is required when you create a parameter.");
    return { Version: parameters.put(call, Name, type, Value).version, Tier: "Standard" };
  },
});
