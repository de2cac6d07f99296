import { MAX_DESCRIPTION_BYTES, MAX_ENTRIES, MAX_NAME_LENGTH } from "./limits";
import { type Parameter, readParameter } from "./parameters";
import { type Fields, formatError, isFields, isList, spell, TemplateError, type Value } from "./values";

export interface Resource {
  readonly type: string;
  readonly condition?: string;
  readonly dependsOn: readonly string[];
  /** All that the template says of it, with functions still in place. */
  readonly body: Fields;
}

export interface Output {
  readonly condition?: string;
  readonly body: Fields;
}

/** A template whose outline is sound. Its functions are not looked into here. */
export interface Template {
  readonly root: Fields;
  readonly description?: string;
  readonly transforms: readonly string[];
  readonly parameters: ReadonlyMap<string, Parameter>;
  readonly rules: ReadonlyMap<string, Fields>;
  readonly mappings: ReadonlyMap<string, Fields>;
  readonly conditions: ReadonlyMap<string, Value>;
  readonly resources: ReadonlyMap<string, Resource>;
  readonly outputs: ReadonlyMap<string, Output>;
  /** Whether a transform or a loop that has not run may add names that the template refers to. */
  readonly incomplete: boolean;
}

export const LANGUAGE_EXTENSIONS = "AWS::LanguageExtensions";
export const LOOP_PREFIX = "Fn::ForEach::";

const SECTIONS = new Set([
  ...["AWSTemplateFormatVersion", "Description", "Metadata", "Transform", "Hooks"],
  ...["Parameters", "Rules", "Mappings", "Conditions", "Resources", "Outputs"],
]);
const RESOURCE_TYPE = /^(Custom::[\w@-]{1,60}|[A-Za-z0-9]+::[A-Za-z0-9]+::[A-Za-z0-9]+(::MODULE)?)$/;

export function readTemplate(root: Value): Template {
  if (!isFields(root)) throw formatError("unsupported structure.");
  const transforms = readTransforms(root.Transform);
  const rewritten = transforms.some((name) => name !== LANGUAGE_EXTENSIONS);
  const strangers = Object.keys(root).filter((key) => !SECTIONS.has(key));
  if (strangers.length > 0 && !rewritten) {
    throw new TemplateError(`Invalid template property or properties [${strangers.join(", ")}]`, strangers.slice(0, 1));
  }
  if (root.AWSTemplateFormatVersion !== undefined && root.AWSTemplateFormatVersion !== "2010-09-09") {
    throw formatError("unsupported value for AWSTemplateFormatVersion.", ["AWSTemplateFormatVersion"]);
  }

  let incomplete = rewritten;
  const section = <T>(name: string, read: (id: string, value: Value) => T): Map<string, T> => {
    const entries = new Map<string, T>();
    for (const [id, value] of entriesOf(root, name)) {
      if (id === "Fn::Transform" || (id.startsWith(LOOP_PREFIX) && transforms.includes(LANGUAGE_EXTENSIONS))) {
        incomplete = true;
      } else {
        checkName(name, id);
        entries.set(id, read(id, value));
      }
    }
    return entries;
  };
  const sectionOfFields = <T>(name: string, read: (id: string, body: Fields) => T): Map<string, T> =>
    section(name, (id, value) => {
      if (isFields(value)) return read(id, value);
      throw formatError(`${spell([name, id])} Every ${name} member must be an object.`, [name, id]);
    });

  const template = {
    root,
    description: readDescription(root.Description),
    transforms,
    parameters: sectionOfFields("Parameters", readParameter),
    rules: sectionOfFields("Rules", (_id, body) => body),
    mappings: sectionOfFields("Mappings", (_id, body) => body),
    conditions: section("Conditions", (_id, value) => value),
    resources: sectionOfFields("Resources", readResource),
    outputs: sectionOfFields("Outputs", readOutput),
  };
  if (entriesOf(root, "Resources").length === 0) {
    throw formatError("At least one Resources member must be defined.", ["Resources"]);
  }
  const clash = [...template.resources.keys()].find((id) => template.parameters.has(id));
  if (clash) {
    throw new TemplateError(`Template error: all parameter and resource names must be unique: ${clash}`, [
      "Resources",
      clash,
    ]);
  }
  return { ...template, incomplete };
}

function entriesOf(root: Fields, section: string): [string, Value][] {
  const value = root[section] ?? {};
  if (!isFields(value)) throw formatError(`Any ${section} member must be a JSON object.`, [section]);
  const entries = Object.entries(value);
  const limit = MAX_ENTRIES[section as keyof typeof MAX_ENTRIES];
  if (entries.length > limit) {
    const detail = `Number of ${section.toLowerCase()}, ${entries.length}, is greater than maximum allowed, ${limit}`;
    throw formatError(detail, [section]);
  }
  return entries;
}

function checkName(section: string, id: string): void {
  const kind = section.slice(0, -1);
  if (id.length > MAX_NAME_LENGTH) {
    throw formatError(`${kind} name ${id.slice(0, 40)}... is longer than ${MAX_NAME_LENGTH} characters.`, [
      section,
      id,
    ]);
  }
  if (section in MAX_ENTRIES && !/^[A-Za-z0-9]+$/.test(id)) {
    throw formatError(`${kind} name ${id} is non alphanumeric.`, [section, id]);
  }
}

function readDescription(value: Value | undefined): string | undefined {
  if (typeof value === "object") throw formatError("Every Description member must be a string.", ["Description"]);
  if (value && Buffer.byteLength(value) > MAX_DESCRIPTION_BYTES) {
    throw formatError(`'Description' length is greater than ${MAX_DESCRIPTION_BYTES}.`, ["Description"]);
  }
  return value;
}

function readTransforms(value: Value | undefined): string[] {
  return (isList(value) ? value : value === undefined ? [] : [value]).map((transform) => {
    const name = isFields(transform) ? transform.Name : transform;
    if (typeof name === "string") return name;
    throw formatError("Every Transform member must be a string.", ["Transform"]);
  });
}

function readCondition(section: string, id: string, body: Fields): string | undefined {
  if (typeof body.Condition !== "object") return body.Condition;
  const path = [section, id, "Condition"];
  throw formatError(`${spell(path)} Every Condition member must be a string.`, path);
}

function readResource(id: string, body: Fields): Resource {
  const path = ["Resources", id];
  const { Type: type, DependsOn = [], Properties = {} } = body;
  if (typeof type !== "string") {
    throw formatError(`${spell(path)} Every Resources object must contain a Type member.`, path);
  }
  if (!RESOURCE_TYPE.test(type)) throw formatError(`Unrecognized resource types: [${type}]`, [...path, "Type"]);
  if (!isFields(Properties)) {
    throw formatError(`${spell(path)} Any Properties member must be a JSON object.`, [...path, "Properties"]);
  }
  const dependsOn = isList(DependsOn) ? DependsOn : [DependsOn];
  if (!dependsOn.every((name) => typeof name === "string")) {
    throw formatError(`${spell(path)} DependsOn must be a string or list of strings.`, [...path, "DependsOn"]);
  }
  return { type, condition: readCondition("Resources", id, body), dependsOn, body };
}

function readOutput(id: string, body: Fields): Output {
  const path = ["Outputs", id];
  if (body.Value === undefined)
    throw formatError(`${spell(path)} Every Outputs member must contain a Value object`, path);
  if (body.Export !== undefined && !(isFields(body.Export) && body.Export.Name !== undefined)) {
    throw formatError(`Output ${id} is malformed. The Name field of Export is required.`, [...path, "Export"]);
  }
  return { condition: readCondition("Outputs", id, body), body };
}
