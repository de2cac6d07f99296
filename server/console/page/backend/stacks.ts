import type { Place } from "../../api";
import { cloudFormation, textAt } from "./aws";

/** A member of one of CloudFormation's lists: the text of each of its fields. */
export type Member = Readonly<Record<string, string | undefined>>;

export interface StackDetails {
  readonly stack: Member;
  readonly outputs: readonly Member[];
  readonly resources: readonly Member[];
  /** Newest first. */
  readonly events: readonly Member[];
}

export function listStacks(place: Place): Promise<Member[]> {
  return everyPage(place, "ListStacks", "StackSummaries", {});
}

export async function describeStack(place: Place, StackName: string): Promise<StackDetails> {
  const [reply, resources, events] = await Promise.all([
    cloudFormation(place, "DescribeStacks", { StackName }),
    everyPage(place, "ListStackResources", "StackResourceSummaries", { StackName }),
    everyPage(place, "DescribeStackEvents", "StackEvents", { StackName }),
  ]);
  return { stack: members(reply, "Stacks")[0] ?? {}, outputs: members(reply, "Outputs"), resources, events };
}

async function everyPage(place: Place, action: string, list: string, input: Record<string, string>): Promise<Member[]> {
  const found: Member[] = [];
  let NextToken: string | undefined;
  do {
    const reply: Element = await cloudFormation(place, action, NextToken ? { ...input, NextToken } : input);
    found.push(...members(reply, list));
    NextToken = textAt(reply, "* > NextToken");
  } while (NextToken);
  return found;
}

function members(reply: Element, list: string): Member[] {
  return [...reply.querySelectorAll(`${list} > member`)].map((member) =>
    Object.fromEntries([...member.children].map((field) => [field.localName, field.textContent ?? ""])),
  );
}
