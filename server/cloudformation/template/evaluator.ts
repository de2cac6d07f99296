import { type Fail, findInMap, joined, PURE_FUNCTIONS } from "./functions";
import { MAX_DEPTH, MAX_EXPANDED_CHARACTERS } from "./limits";
import { LANGUAGE_EXTENSIONS, type Template } from "./template";
import {
  asText,
  type Fields,
  formatError,
  guessIn,
  holdsUnknown,
  isFields,
  isList,
  own,
  type Path,
  same,
  TemplateError,
  UNKNOWN,
  type Value,
} from "./values";

/** What a template's functions can see. Any answer may be `UNKNOWN`. */
export interface Scope {
  /** A parameter or pseudo parameter; nothing if the name is neither. */
  parameter(name: string): Value | undefined;
  /** `Ref` of a resource, or `Fn::GetAtt` where there is an attribute. */
  resource(logicalId: string, attribute: string | undefined, path: Path): Value;
  importValue(name: string, path: Path): Value;
  stackOutput(reference: Fields, path: Path): Value;
  /** Told of each `Fn::Transform`, which cannot be run. */
  macro?(name: string, path: Path): void;
  /** The outcomes of the conditions, where they are settled already. */
  readonly conditions?: { readonly [name: string]: boolean };
  /** Set to look over a template without deploying it: every branch is followed, and no mapping is read. */
  readonly dryRun?: boolean;
}

/** `undefined` where the parameters are not known. */
type Truth = boolean | undefined;

const EXTENSIONS = new Set(["Fn::Length", "Fn::ToJsonString"]);

/** Works out the intrinsic functions and conditions of one template. */
export class Evaluator {
  private readonly truths = new Map<string, Truth>();
  private readonly deciding = new Set<string>();
  private depth = 0;
  private spent = 0;

  constructor(
    private readonly template: Template,
    private readonly scope: Scope,
  ) {}

  /** The value with no function left in it. `undefined` is `AWS::NoValue`. */
  evaluate(value: Value, path: Path): Value | undefined {
    if (typeof value === "string") return value;
    if (isList(value)) {
      return value.map((item, index) => this.evaluate(item, [...path, index])).filter((item) => item !== undefined);
    }
    const entries = Object.entries(value);
    const [name, argument] = entries[0] ?? [];
    if (entries.length === 1 && argument !== undefined && (name === "Ref" || name?.startsWith("Fn::"))) {
      return this.charge(this.call(name, argument, [...path, name]), path);
    }
    const fields: [string, Value][] = [];
    for (const [key, item] of entries) {
      const result = this.evaluate(key === "Fn::Transform" ? { [key]: item } : item, [...path, key]);
      if (result !== undefined && key !== "Fn::Transform") fields.push([key, result]);
    }
    return Object.fromEntries(fields);
  }

  /** The outcome of the condition with this name, which is used at `path`. */
  condition(name: string, path: Path): Truth {
    const settled = own(this.scope.conditions, name);
    if (settled !== undefined) return settled;
    if (this.truths.has(name)) return this.truths.get(name);
    const definition = this.template.conditions.get(name);
    if (definition === undefined) {
      if (this.template.incomplete) return this.scope.dryRun ? undefined : true;
      if (path.includes("Fn::If")) return failAt(path)(`unresolved condition dependency ${name} in Fn::If`);
      throw formatError(`Unresolved condition dependency ${name} in the ${path[0]} block of the template`, path);
    }
    if (this.deciding.has(name)) {
      throw formatError(`Circular dependency between conditions: [${[...this.deciding].join(", ")}]`, path);
    }
    this.deciding.add(name);
    const truth = this.truth(definition, ["Conditions", name]);
    this.deciding.delete(name);
    this.truths.set(name, truth);
    return truth;
  }

  /** The outcome of a condition's definition or of a rule's assertion. */
  truth(value: Value, path: Path): Truth {
    if (++this.depth > 5 * MAX_DEPTH) throw formatError("Conditions are nested too deep.", path);
    const truth = this.decide(value, path);
    this.depth--;
    return truth;
  }

  private decide(value: Value, outer: Path): Truth {
    if (value === "true" || value === "false") return value === "true";
    const [name = "", argument] =
      (isFields(value) && Object.keys(value).length === 1 && Object.entries(value)[0]) || [];
    const path = [...outer, name];
    const fail = failAt(path);
    const operands = (least: number, most: number): readonly Value[] =>
      isList(argument) && argument.length >= least && argument.length <= most
        ? argument
        : fail(`${name} requires a list of ${least === most ? least : `${least} to ${most}`} parameters`);
    const truths = (least: number, most: number): Truth[] =>
      operands(least, most).map((operand, index) => this.truth(operand, [...path, index]));
    const compare = (test: (left: Value, right: Value) => boolean): Truth => {
      const [left = "", right = ""] = operands(2, 2).map((operand, index) => this.evaluate(operand, [...path, index]));
      return holdsUnknown([left, right]) ? undefined : test(left, right);
    };
    const members = (list: Value): readonly Value[] => (isList(list) ? list : [list]);

    switch (outer[0] === "Rules" ? name : name.replace(/^Fn::(Contains|EachMember).*/, "")) {
      case "Condition":
        return typeof argument === "string" ? this.condition(argument, path) : fail("Condition requires a name");
      case "Fn::Equals":
        return compare(same);
      case "Fn::Not": {
        const [truth] = truths(1, 1);
        return truth === undefined ? undefined : !truth;
      }
      case "Fn::And":
      case "Fn::Or": {
        const all = truths(outer[0] === "Rules" ? 1 : 2, 10);
        const decisive = name === "Fn::Or";
        return all.includes(decisive) ? decisive : all.includes(undefined) ? undefined : !decisive;
      }
      case "Fn::Contains":
        return compare((list, item) => members(list).includes(item));
      case "Fn::EachMemberEquals":
        return compare((list, wanted) => members(list).every((item) => item === wanted));
      case "Fn::EachMemberIn":
        return compare((list, allowed) => members(list).every((item) => members(allowed).includes(item)));
      default:
        throw formatError("Conditions can only be boolean operations on parameters and other conditions", outer);
    }
  }

  private call(name: string, argument: Value, path: Path): Value | undefined {
    const fail = failAt(path);
    if (name === "Fn::If") return this.choose(argument, path);
    if (name === "Fn::Sub") return this.substitute(argument, path);
    if (name === "Fn::Transform") {
      this.scope.macro?.(asText(isFields(argument) ? argument.Name : argument), path);
      return this.scope.dryRun ? UNKNOWN : undefined;
    }
    // These ask about resources in the account that are not modelled, so a rule that uses them is let through.
    if (path[0] === "Rules" && /^Fn::(RefAll|ValueOf|ValueOfAll)$/.test(name)) return UNKNOWN;

    const value = this.evaluate(argument, path);
    const pure = own(PURE_FUNCTIONS, name);
    if (pure && (!EXTENSIONS.has(name) || this.template.transforms.includes(LANGUAGE_EXTENSIONS))) {
      return forgiving(value, () => pure(value, fail));
    }
    const text = (): string => (typeof value === "string" ? value : fail(`the argument of ${name} must be a string`));
    switch (name) {
      case "Ref":
        return this.reference(text(), path);
      case "Fn::GetAtt":
        return this.attribute(isList(value) ? value : splitAtDot(text()), path);
      case "Fn::FindInMap":
        return forgiving(value, () => findInMap(value, (map) => this.mapping(map, fail), fail));
      case "Fn::GetAZs": {
        const region = text() || this.scope.parameter("AWS::Region");
        return holdsUnknown(region) ? UNKNOWN : [..."abc"].map((letter) => `${asText(region)}${letter}`);
      }
      case "Fn::ImportValue":
        return holdsUnknown(text()) ? UNKNOWN : this.scope.importValue(text(), path);
      case "Fn::GetStackOutput":
        if (!isFields(value) || !value.StackName || !value.OutputName)
          fail(`${name} requires StackName and OutputName`);
        return holdsUnknown(value) ? UNKNOWN : this.scope.stackOutput(value as Fields, path);
      case "Fn::Equals":
      case "Fn::Not":
      case "Fn::And":
      case "Fn::Or":
        return fail(`${name} can only be used in the Conditions and Rules blocks of the template`);
      default:
        // A macro may give a meaning to any name.
        return this.template.incomplete ? UNKNOWN : fail(`Encountered unsupported function: ${name}`);
    }
  }

  private reference(name: string, path: Path): Value | undefined {
    if (name === "AWS::NoValue") return this.scope.dryRun ? UNKNOWN : undefined;
    if (holdsUnknown(name)) return UNKNOWN;
    return this.scope.parameter(name) ?? this.scope.resource(name, undefined, path);
  }

  private attribute(parts: readonly Value[], path: Path): Value {
    if (parts.length < 2 || !parts.every((part) => typeof part === "string" && part !== "")) {
      failAt(path)(
        "every Fn::GetAtt object requires two non-empty parameters, the resource name and the resource attribute",
      );
    }
    const [logicalId = "", ...attribute] = parts as string[];
    return holdsUnknown(logicalId) ? UNKNOWN : this.scope.resource(logicalId, attribute.join("."), path);
  }

  private mapping(name: string, fail: Fail): Value {
    const map = this.template.mappings.get(name);
    if (!map && !this.template.incomplete)
      fail(`Mapping named '${name}' is not present in the 'Mappings' section of template.`);
    return this.scope.dryRun || !map ? UNKNOWN : map;
  }

  private choose(argument: Value, path: Path): Value | undefined {
    const [name, yes, no, extra] = isList(argument) ? argument : [];
    if (typeof name !== "string" || yes === undefined || no === undefined || extra !== undefined) {
      return failAt(path)("Fn::If requires a list argument with three elements, the first being a condition's name");
    }
    const truth = this.condition(name, path);
    if (truth !== undefined && !this.scope.dryRun) return this.evaluate(truth ? yes : no, [...path, truth ? 1 : 2]);
    this.evaluate(yes, [...path, 1]);
    this.evaluate(no, [...path, 2]);
    return UNKNOWN;
  }

  private substitute(argument: Value, path: Path): string {
    const fail = failAt(path);
    const [source, variables = {}, extra] = isList(argument) ? argument : [argument];
    const text = source !== undefined && this.evaluate(source, path);
    if (typeof text !== "string" || !isFields(variables) || extra !== undefined) {
      return fail("Fn::Sub requires a string, or a list of a string and a map of variables");
    }
    const given = new Map(
      Object.entries(variables).map(([name, value]) => [name, this.evaluate(value, [...path, 1, name]) ?? ""]),
    );
    const pieces = text.split(/\$\{([^${}]*)\}/).map((piece, index) => {
      if (index % 2 === 0) return piece.replaceAll("${!", "${");
      if (piece.startsWith("!")) return `\${${piece.slice(1)}}`;
      const name = piece.trim();
      if (!given.has(name) && !/^[\w.:]+$/.test(name) && !holdsUnknown(name)) {
        fail(
          `variable names in Fn::Sub syntax must contain only alphanumeric characters, underscores, periods, and colons`,
        );
      }
      const value =
        given.get(name) ?? (name.includes(".") ? this.attribute(splitAtDot(name), path) : this.reference(name, path));
      return typeof value === "object"
        ? fail(`variable ${name} in Fn::Sub expression does not resolve to a string`)
        : (value ?? "");
    });
    return joined(pieces, "", fail);
  }

  /** Counts what functions produce, since a few nested ones can ask for gigabytes. */
  private charge(result: Value | undefined, path: Path): Value | undefined {
    this.spent += typeof result === "object" ? JSON.stringify(result).length : (result?.length ?? 0);
    if (this.spent > MAX_EXPANDED_CHARACTERS)
      failAt(path)(`functions make the template too large, at ${path.slice(0, 2).join("/")}`);
    return result;
  }
}

function failAt(path: Path): Fail {
  return (detail) => {
    throw new TemplateError(`Template error: ${detail}`, path);
  };
}

/** A guess may be text where the real value is a list, or lack the part that is selected. The result is a guess too. */
function forgiving(argument: Value | undefined, call: () => Value | undefined): Value | undefined {
  try {
    return call();
  } catch (error) {
    const guess = guessIn(argument);
    if (guess === undefined) throw error;
    return guess;
  }
}

function splitAtDot(text: string): string[] {
  const dot = text.indexOf(".");
  return dot === -1 ? [text] : [text.slice(0, dot), text.slice(dot + 1)];
}
