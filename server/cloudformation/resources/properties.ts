// Reads properties by their type, and fails as CloudFormation does where one has another.

import type { Tag } from "../model";
import { type Fields, guessIn, isFields, isList, type Value } from "../template/values";
import { ResourceFailure, type ResourceType } from "./resource-type";

function wrongType(name: string, type: string): never {
  throw new ResourceFailure(`Value of property ${name} must be ${type}`, [], [name]);
}

export function text(properties: Fields, name: string): string | undefined {
  const value = properties[name];
  return typeof value === "object" ? wrongType(name, "of type String") : value;
}

export function requiredText(properties: Fields, name: string): string {
  const value = text(properties, name);
  if (!value) throw new ResourceFailure(`Property ${name} cannot be empty.`);
  return value;
}

export function number(properties: Fields, name: string): number | undefined {
  const value = text(properties, name);
  if (value === undefined) return undefined;
  return /^-?\d+$/.test(value) ? Number(value) : wrongType(name, "of type Integer");
}

export function fields(properties: Fields, name: string): Fields {
  const value = properties[name] ?? {};
  return isFields(value) ? value : wrongType(name, "an object");
}

export function texts(properties: Fields, name: string): string[] {
  const value = properties[name] ?? [];
  if (typeof value === "string" && guessIn(value)) return [value];
  const isText = (item: Value): item is string => typeof item === "string";
  return isList(value) && value.every(isText) ? [...value] : wrongType(name, "of type List of String");
}

export function entries(properties: Fields, name: string): Fields[] {
  const value = properties[name] ?? [];
  return isList(value) && value.every(isFields) ? [...value] : wrongType(name, "a list of objects");
}

/** The resource's own tags over those of its stack. */
export function tagsOf(properties: Fields, stackTags: readonly Tag[], name = "Tags"): Tag[] {
  const own = entries(properties, name).map((tag) => ({
    Key: requiredText(tag, "Key"),
    Value: text(tag, "Value") ?? "",
  }));
  return [...new Map([...stackTags, ...own].map((tag) => [tag.Key, tag])).values()];
}

/** What turns one set of tags into another. */
export function tagChanges(before: readonly Tag[], after: readonly Tag[]): { added: Tag[]; removed: Tag[] } {
  return {
    added: after.filter(({ Key, Value }) => !before.some((tag) => tag.Key === Key && tag.Value === Value)),
    removed: before.filter(({ Key }) => !after.some((tag) => tag.Key === Key)),
  };
}

export function refuseStrangers(properties: Fields, known: readonly string[]): void {
  const stranger = Object.keys(properties).find((name) => !known.includes(name));
  if (stranger !== undefined) throw new ResourceFailure(`Encountered unsupported property ${stranger}`, [], [stranger]);
}

export function checkProperties(type: ResourceType, properties: Fields): void {
  if (type.properties) refuseStrangers(properties, type.properties);
  for (const name of type.required ?? []) {
    if (!properties[name]) throw new ResourceFailure(`Property ${name} cannot be empty.`);
  }
}
