import { query } from "../../aws/operation";
import { required, string, structure } from "../../aws/shapes";
import { validationError } from "../errors";
import { Stacks } from "../stacks";

export const listImports = query({
  name: "ListImports",
  input: structure({ ExportName: required(string()) }),
  run({ ExportName }, call) {
    const Imports = call.world
      .use(Stacks)
      .ledger.importersOf(call, ExportName)
      .map(({ name }) => name);
    if (Imports.length === 0) throw validationError(`Export '${ExportName}' is not imported by any stack.`);
    return { Imports };
  },
});
