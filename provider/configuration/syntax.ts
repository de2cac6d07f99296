// The structure of a Terraform file, in either of its syntaxes. Nothing is evaluated.

export interface Body {
  readonly attributes: readonly Attribute[];
  readonly blocks: readonly Block[];
}

export interface Block extends Body {
  readonly type: string;
  readonly labels: readonly string[];
}

export interface Attribute {
  readonly name: string;
  /** The expression, as it is written. */
  readonly source: string;
  /** Its value, if that is a plain string. */
  readonly literal?: string;
  /** JSON does not tell an argument from a block. These are the blocks that the value would be. */
  readonly orBlocks?: readonly Body[];
}

export function blocksOf(body: Body, type: string): Block[] {
  return body.blocks.filter((block) => block.type === type);
}

export function literalOf(body: Body, name: string): string | undefined {
  return body.attributes.find((attribute) => attribute.name === name)?.literal;
}
