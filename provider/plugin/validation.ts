// Checks a configuration against its schema's rules, in the words of Terraform's plugin SDK v2.
import type { Diagnostic, Path } from "./provider";
import { type Field, isBlock, type Schema, type Validator } from "./schema";
import { isKnown, isObject, type Value, type Values } from "./values";

export function validateConfig(schema: Schema, config: Values): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const checkObject = (fields: Schema, object: Values, parent: Path, inSet: boolean): void => {
    for (const [name, field] of Object.entries(fields)) {
      const [value, path] = [object[name] ?? null, [...parent, name]];
      // Terraform cannot point into a set.
      const place = inSet ? path.slice(0, 1) : path;
      const found = [...combinationProblems(field, value, path.join("."), schema, config)];
      if (isBlock(field)) {
        for (const [index, item] of [value].flat().entries()) {
          const itemPath = field.nesting === "single" ? path : [...path, index];
          if (isObject(item)) checkObject(field.schema, item, itemPath, inSet || field.nesting === "set");
        }
      } else if (field.validate) {
        found.push(...valueProblems(field.validate, value, path.join(".")));
      }
      problems.push(...found.map((problem) => ({ ...problem, path: place })));
    }
  };
  checkObject(schema, config, [], false);
  return problems;
}

function valueProblems(validate: Validator, value: Value, name: string): Diagnostic[] {
  return [value].flat().flatMap((item) => {
    const summary = (typeof item === "string" || typeof item === "number") && validate(String(item), name);
    return summary ? { severity: "error", summary } : [];
  });
}

function isWritten(field: Field | undefined, value: Value | undefined): boolean {
  if (value === null || value === undefined) return false;
  return !(field && isBlock(field) && Array.isArray(value) && value.length === 0);
}

function* combinationProblems(
  field: Field,
  value: Value,
  name: string,
  schema: Schema,
  config: Values,
): Generator<Diagnostic> {
  // An unknown may still turn out to be null, so it neither conflicts nor counts as missing.
  const maybeSet = (other: string): boolean => isWritten(schema[other], config[other]);
  const surelySet = (other: string): boolean => maybeSet(other) && isKnown(config[other]);
  const list = (names: readonly string[]): string => `\`${[...names].sort().join(",")}\``;
  const problem = (summary: string, detail: string): Diagnostic => ({
    severity: "error",
    summary,
    detail: `"${name}": ${detail}`,
  });
  const { exactlyOneOf, atLeastOneOf = exactlyOneOf, requiredWith, conflictsWith } = field;

  if (atLeastOneOf && !atLeastOneOf.some(maybeSet)) {
    const summary = exactlyOneOf ? "Invalid combination of arguments" : "Missing required argument";
    yield problem(summary, `one of ${list(atLeastOneOf)} must be specified`);
  }
  const given = exactlyOneOf?.filter(surelySet) ?? [];
  if (exactlyOneOf && given.length > 1) {
    const detail = `only one of ${list(exactlyOneOf)} can be specified, but ${list(given)} were specified.`;
    yield problem("Invalid combination of arguments", detail);
  }
  if (!isWritten(field, value) || !isKnown(value)) return;
  if (requiredWith && !requiredWith.every(maybeSet)) {
    yield problem("Missing required argument", `all of ${list([name, ...requiredWith])} must be specified`);
  }
  const rival = conflictsWith?.find(surelySet);
  if (rival) yield problem("Conflicting configuration arguments", `conflicts with ${rival}`);
}

export function oneOf(...allowed: readonly string[]): Validator {
  const choices = allowed.map((choice) => `"${choice}"`).join(" ");
  return (value, name) =>
    allowed.includes(value) ? undefined : `expected ${name} to be one of [${choices}], got ${value}`;
}

export function lengthBetween(min: number, max: number): Validator {
  return (value, name) =>
    value.length >= min && value.length <= max
      ? undefined
      : `expected length of ${name} to be in the range (${min} - ${max}), got ${value}`;
}

export function between(min: number, max: number): Validator {
  return (value, name) =>
    Number(value) >= min && Number(value) <= max
      ? undefined
      : `expected ${name} to be in the range (${min} - ${max}), got ${value}`;
}

export const notEmpty: Validator = (value, name) => (value ? undefined : `${name} must not be empty, got ${value}`);

export function allOf(...validators: readonly Validator[]): Validator {
  return (value, name) => validators.map((validate) => validate(value, name)).find(Boolean);
}
