import type { Construct } from "constructs";
import { UserError } from "../../common/errors";

/** Runs `build`, and puts the construct's path before any mistake that it finds in the props. */
export function naming<Result>(construct: Construct, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    if (error instanceof UserError) throw new Error(`[${construct.node.path}] ${error.message}`);
    throw error;
  }
}
