// CDKTF's own `Fn` has no filtered `for`, and loses a token that stands in a string inside a hand-written `${…}`.
import {
  DefaultTokenResolver,
  type IPostProcessor,
  type IResolvable,
  type IResolveContext,
  StringConcat,
  TerraformStack,
  Token,
  Tokenization,
} from "cdktf";
import type { Construct } from "constructs";

/** A string becomes a quoted template; anything else is an expression already. */
export type Operand = string | IResolvable;

/** Whether only Terraform can know this text: it holds a token, or an interpolation written by hand. */
export function isDeferred(text: string): boolean {
  return text.includes("${") || Token.isUnresolved(text);
}

/** A Terraform expression, written as a tagged template. */
export function hcl(source: TemplateStringsArray, ...operands: (Operand | Operand[])[]): IResolvable {
  const expression: IResolvable = {
    creationStack: [],
    toString: () => Token.asString(expression),
    resolve(context: IResolveContext): string {
      const nested = context.suppressBraces;
      const text = String.raw(source, ...operands.map((operand) => render(operand, context)));
      context.suppressBraces = nested;
      return nested ? text : `\${${text}}`;
    },
  };
  return expression;
}

function render(operand: Operand | Operand[], context: IResolveContext): string {
  if (Array.isArray(operand)) return `[${operand.map((item) => render(item, context)).join(", ")}]`;
  context.suppressBraces = typeof operand !== "string";
  return typeof operand === "string" ? `"${context.resolve(operand)}"` : context.resolve(operand);
}

/**
 * Text that is the same for two strings that Terraform will compute alike. Each read of `zone.name` makes a new token,
 * so the strings themselves cannot be compared.
 */
export function fingerprint(scope: Construct, text: string): string {
  const resolver = new FingerprintResolver(new StringConcat());
  const resolved = Tokenization.resolve(text, { scope: TerraformStack.of(scope), resolver, preparing: false });
  return [resolved, ...resolver.stacks].join(" ");
}

class FingerprintResolver extends DefaultTokenResolver {
  /** `var.domain` in one stack is not `var.domain` in another. */
  readonly stacks: string[] = [];

  override resolveToken(token: IResolvable, context: IResolveContext, postProcessor: IPostProcessor): unknown {
    const { originStack } = token as { originStack?: TerraformStack };
    if (originStack) this.stacks.push(originStack.node.path);
    // A lazy value may have nothing to give yet. It then equals only itself.
    return super.resolveToken(token, context, postProcessor) ?? Token.asString(token).replace(/\W/g, "");
  }
}
