import { AwsError } from "../aws/errors";

/** Far beyond any real request. Parsing a body that is all brackets would take a second, and 100 MB. */
const MAX_DEPTH = 200;

/** Nothing, if the body is blank. */
export function parseJsonBody(body: string): unknown {
  const text = body.trim();
  if (text.length > MAX_DEPTH && isTooDeep(text)) throw unreadable(`is nested over ${MAX_DEPTH} deep`);
  try {
    return text === "" ? undefined : JSON.parse(text);
  } catch {
    // The parser's own message quotes the body, which may hold a key.
    throw unreadable("is not valid JSON");
  }
}

function unreadable(problem: string): AwsError {
  return new AwsError("SerializationException", `The request body ${problem}.`);
}

function isTooDeep(text: string): boolean {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length && depth <= MAX_DEPTH; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (character === "\\") at++;
    else if (!isInString && (character === "[" || character === "{")) depth++;
    else if (!isInString && (character === "]" || character === "}")) depth--;
  }
  return depth > MAX_DEPTH;
}
