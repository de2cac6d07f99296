// The wildcards and variables of policies. No regular expression is built from them, as one could take for ever to match.

/** What a request is known by: each condition key, in lower case, with its values. */
export type Context = ReadonlyMap<string, readonly string[]>;

const ANY_RUN = Symbol("*");
const ANY_ONE = Symbol("?");
const VARIABLE = /\$\{([^${}]*|\$)\}/;

type Token = string | typeof ANY_RUN | typeof ANY_ONE;

/** Without a context, `${…}` is ordinary text. A variable that has no value matches nothing. */
export function isLike(value: string, pattern: string, variables?: Context): boolean {
  const pieces = piecesOf(pattern, variables);
  const wildcard = (character: string): Token =>
    character === "*" ? ANY_RUN : character === "?" ? ANY_ONE : character;
  const tokens = pieces?.flatMap((piece, at) => (at % 2 === 0 ? [...piece].map(wildcard) : [...piece]));
  return tokens !== undefined && matches([...value], tokens);
}

export function withVariables(text: string, variables?: Context): string | undefined {
  return piecesOf(text, variables)?.join("");
}

/** The policy's own text and the values of its variables, by turns. */
function piecesOf(text: string, variables?: Context): string[] | undefined {
  if (!variables) return [text];
  const pieces = text.split(VARIABLE).map((piece, at) => (at % 2 === 0 ? piece : valueNamed(piece, variables)));
  return pieces.every((piece) => piece !== undefined) ? pieces : undefined;
}

function valueNamed(variable: string, variables: Context): string | undefined {
  if (["*", "?", "$"].includes(variable)) return variable;
  const [key = "", ...rest] = variable.split(",");
  const values = variables.get(key.trim().toLowerCase());
  return values?.length === 1 ? values[0] : /^'(.*)'$/s.exec(rest.join(",").trim())?.[1];
}

/** On a mismatch only the latest `*` takes another character: the earlier ones could not do better. */
function matches(value: readonly string[], tokens: readonly Token[]): boolean {
  let [at, next, star, starAt] = [0, 0, -1, 0];
  while (at < value.length) {
    const token = tokens[next];
    if (token === ANY_RUN) [star, starAt] = [next++, at];
    else if (token === ANY_ONE || token === value[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++starAt, star + 1];
    else return false;
  }
  return tokens.slice(next).every((token) => token === ANY_RUN);
}
