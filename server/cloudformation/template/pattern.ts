import { createContext, Script } from "node:vm";
import { codeOf } from "../../../common/errors";

/** For all of a template's patterns together. A sound pattern takes microseconds. */
const BUDGET_MS = 200;

const POSIX_CLASSES: Record<string, string> = {
  Alnum: "A-Za-z0-9",
  Alpha: "A-Za-z",
  ASCII: "\\x00-\\x7f",
  Blank: " \\t",
  Cntrl: "\\x00-\\x1f\\x7f",
  Digit: "0-9",
  Graph: "!-~",
  Lower: "a-z",
  Print: " -~",
  Punct: "!-/:-@\\[-`\\{-~",
  Space: "\\s",
  Upper: "A-Z",
  XDigit: "0-9A-Fa-f",
};

const literal = (text: string): string => text.replace(/\W/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);

/** Rewrites the parts of Java's syntax that JavaScript's Unicode mode spells otherwise. */
function translate(java: string): RegExp {
  const [prefix = "", flags = ""] = java.match(/^\^?\(\?([ims]+)\)/) ?? [];
  const pieces = java.slice(prefix.length).match(/\\Q.*?(?:\\E|$)|\\[pP]\{\w+\}|\\.|\{\d+,?\d*\}|\(\?>|./gsu) ?? [];
  const isSet = (piece = ""): boolean => /^\\[dDsSwWpP]/.test(piece);
  let depth = 0;
  let quantified = false;
  const source = pieces.map((piece, index) => {
    const possessive = quantified && piece === "+";
    quantified = depth === 0 && /^([*+?]|\{\d.*)$/.test(piece);
    const posix = POSIX_CLASSES[piece.match(/^\\p\{(\w+)\}$/)?.[1] ?? ""];
    if (possessive) return "";
    if (typeof posix === "string") return depth > 0 ? posix : `[${posix}]`;
    if (piece.startsWith("\\Q")) return literal(piece.slice(2).replace(/\\E$/, ""));
    if (/^\\[^A-Za-z0-9]/.test(piece)) return literal(piece.slice(1));
    if (piece === "[") return depth++ === 0 ? piece : "";
    if (piece === "]") return depth === 0 ? "\\]" : --depth === 0 ? piece : "";
    if (piece === "-" && depth > 0 && (isSet(pieces[index - 1]) || isSet(pieces[index + 1]))) return "\\-";
    if (depth > 0) return piece;
    return { "\\A": "^", "\\z": "$", "\\Z": "$", "(?>": "(?:", "}": "\\}" }[piece] ?? piece;
  });
  return new RegExp(`^(?:${source.join("")})$`, `u${flags}`);
}

const match = new Script("pattern.test(value)");
let sandbox: object | undefined;

/** Matches `AllowedPattern`s, under a time limit: a pattern that backtracks without end must not stall the server. */
export class PatternMatcher {
  private remaining = BUDGET_MS;

  test(java: string, value: string): "matches" | "differs" | "invalid" | "too slow" {
    let pattern: RegExp;
    try {
      pattern = translate(java);
    } catch {
      return "invalid";
    }
    sandbox = Object.assign(sandbox ?? createContext({}), { pattern, value });
    // On a busy machine the time can pass with no work done, so it is the work that is counted.
    while (this.remaining > 0) {
      const before = process.cpuUsage();
      try {
        return match.runInContext(sandbox, { timeout: BUDGET_MS }) ? "matches" : "differs";
      } catch (error) {
        if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") break;
      } finally {
        this.remaining -= process.cpuUsage(before).user / 1000;
      }
    }
    return "too slow";
  }
}
