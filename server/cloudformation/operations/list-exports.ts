import { compare } from "../../../common/text";
import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { nextToken, page } from "../inputs";
import { Stacks } from "../stacks";

export const listExports = query({
  name: "ListExports",
  input: structure({ NextToken: nextToken }),
  run({ NextToken }, call) {
    const exports = [...call.world.use(Stacks).ledger.stacksIn(call)]
      .flatMap(({ id, outputs }) =>
        outputs.flatMap(({ ExportName: Name, OutputValue: Value }) =>
          Name ? { ExportingStackId: id, Name, Value } : [],
        ),
      )
      .sort((a, b) => compare(a.Name, b.Name));
    const { items, ...more } = page(
      "ListExports",
      NextToken,
      (from = "") => exports.filter(({ Name }) => Name >= from),
      ({ Name }) => Name,
    );
    return { Exports: items, ...more };
  },
});
