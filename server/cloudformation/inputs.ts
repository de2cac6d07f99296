import { regionalArn } from "../../common/arn";
import type { Call } from "../aws/operation";
import { pageToken, readPageToken, takePage } from "../aws/paging";
import { boolean, list, oneOf, required, string, structure } from "../aws/shapes";
import { validationError } from "./errors";

export const NAME_PATTERN = "[a-zA-Z][-a-zA-Z0-9]*";

export const stackName = string({ min: 1, max: 2048 });
export const token = string({ min: 1, max: 128, pattern: "[a-zA-Z0-9][-a-zA-Z0-9]*" });
export const nextToken = string({ min: 1, max: 1024 });
export const templateSource = { TemplateBody: string({ min: 1 }), TemplateURL: string({ min: 1, max: 5120 }) };
export const changeSetByName = { ChangeSetName: required(string({ min: 1, max: 1600 })), StackName: stackName };

/** The members from which a revision is made. */
export const proposal = {
  ...templateSource,
  Parameters: list(structure({ ParameterKey: string(), ParameterValue: string(), UsePreviousValue: boolean })),
  Capabilities: list(oneOf(["CAPABILITY_IAM", "CAPABILITY_NAMED_IAM", "CAPABILITY_AUTO_EXPAND"])),
  Tags: list(
    structure({ Key: required(string({ min: 1, max: 128 })), Value: required(string({ min: 1, max: 256 })) }),
    {
      max: 50,
    },
  ),
  NotificationARNs: list(string(), { max: 5 }),
  RoleARN: string({ min: 20, max: 2048 }),
};

/** What IAM checks for a call that names a stack. */
export function stackArn({ StackName = "*" }: { StackName?: string }, call: Call): string {
  return StackName.startsWith("arn:") ? StackName : regionalArn("cloudformation", call, `stack/${StackName}/*`);
}

export const PAGE_SIZE = 100;

/** One page of a listing. `from` gives its items from a position on, and `positionOf` the position of an item. */
export function page<Item>(
  listing: string,
  NextToken: string | undefined,
  from: (position: string | undefined) => Iterable<Item>,
  positionOf: (item: Item) => string,
  keep?: (item: Item) => boolean,
): { items: Item[]; NextToken?: string } {
  const position = NextToken === undefined ? undefined : readPageToken(listing, NextToken);
  if (NextToken !== undefined && position === undefined) throw validationError("Invalid NextToken.");
  const { items, next } = takePage(from(position), PAGE_SIZE, keep);
  return { items, NextToken: next && pageToken(listing, positionOf(next)) };
}
