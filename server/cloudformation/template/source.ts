import { MAX_DEPTH } from "./limits";
import { formatError, type Path, spell, type TemplateError, type Value } from "./values";

/** A template's text, read but not yet understood. */
export interface Document {
  readonly root: Value;
  /** The line of the value at `path`, or of the nearest value above it that the text has. */
  lineOf(path: Path): number;
}

export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export function errorAt(text: string, offset: number, detail: string): TemplateError {
  const { line, column } = positionOf(text, offset);
  return formatError(`${detail} (line ${line}, column ${column})`, [], line);
}

export function tooDeep(text: string, offset: number): TemplateError {
  return errorAt(text, offset, `The template is nested more than ${MAX_DEPTH} levels deep.`);
}

export function nullError(text: string, offset: number, path: Path): TemplateError {
  return formatError(`${spell(path)} 'null' values are not allowed in templates`, path, positionOf(text, offset).line);
}
