import { DAY, SECOND } from "../../common/duration";
import { AwsError } from "../aws/errors";
import { query } from "../aws/operation";
import { pageToken, readPageToken, takePage } from "../aws/paging";
import { integer, list, required, string, structure, timestamp } from "../aws/shapes";
import { eventIdOf, recordOf, resourceOf, sourceOf, usernameOf } from "./records";
import { type Entry, Trail } from "./trail";

const HISTORY = 90 * DAY;
const MAX_RESULTS = 50;

const ATTRIBUTES = new Map<string, (entry: Entry) => string | undefined>([
  ["EventId", eventIdOf],
  ["EventName", ({ name }) => name],
  ["ReadOnly", ({ readOnly }) => String(readOnly)],
  ["Username", ({ caller }) => usernameOf(caller)],
  ["ResourceType", (entry) => resourceOf(entry)?.type],
  ["ResourceName", (entry) => resourceOf(entry)?.name],
  ["EventSource", sourceOf],
  ["AccessKeyId", ({ caller }) => caller.accessKeyId],
]);

export const lookupEvents = query({
  name: "LookupEvents",
  rate: 2,
  input: structure({
    LookupAttributes: list(
      structure({ AttributeKey: required(string()), AttributeValue: required(string({ min: 1, max: 2000 })) }),
    ),
    StartTime: timestamp,
    EndTime: timestamp,
    EventCategory: string(),
    MaxResults: integer(),
    NextToken: string(),
  }),
  run({ NextToken, MaxResults = MAX_RESULTS, ...filter }, call) {
    const { LookupAttributes = [], StartTime = 0, EndTime = Number.POSITIVE_INFINITY, EventCategory } = filter;
    if (MaxResults < 1 || MaxResults > MAX_RESULTS)
      throw new AwsError("InvalidMaxResultsException", `MaxResults must be from 1 to ${MAX_RESULTS}.`);
    if (StartTime > EndTime)
      throw new AwsError("InvalidTimeRangeException", "The start time must precede the end time.");
    if (EventCategory !== undefined && EventCategory !== "insight")
      throw new AwsError("InvalidEventCategoryException", "The only event category is insight.");
    const isWanted = matcherOf(LookupAttributes);
    const listing = `events ${call.account} ${call.region} ${JSON.stringify(filter)}`;
    const from = NextToken === undefined ? Number.POSITIVE_INFINITY : Number(readPageToken(listing, NextToken));
    if (Number.isNaN(from)) throw new AwsError("InvalidNextTokenException", "The token is not one of this lookup.");

    const earliest = Math.max(Math.floor(StartTime / SECOND), (call.world.clock.now() - HISTORY) / SECOND);
    const { items, next } = takePage(
      // Insights are off, as in a new account.
      EventCategory ? [] : call.world.use(Trail).of(call),
      MaxResults,
      (entry) =>
        entry.sequence <= from && secondOf(entry) >= earliest && secondOf(entry) <= EndTime / SECOND && isWanted(entry),
    );
    return { Events: items.map(eventOf), NextToken: next && pageToken(listing, String(next.sequence)) };
  },
});

/** As on AWS, only the first attribute counts. */
function matcherOf([first]: readonly { AttributeKey: string; AttributeValue: string }[]): (entry: Entry) => boolean {
  if (!first) return () => true;
  const attributeOf = ATTRIBUTES.get(first.AttributeKey);
  if (attributeOf) return (entry) => attributeOf(entry) === first.AttributeValue;
  throw new AwsError(
    "InvalidLookupAttributesException",
    `The AttributeKey must be one of ${[...ATTRIBUTES.keys()].join(", ")}.`,
  );
}

function secondOf({ time }: Entry): number {
  return Math.floor(time / SECOND);
}

function eventOf(entry: Entry): object {
  const resource = resourceOf(entry);
  return {
    EventId: eventIdOf(entry),
    EventName: entry.name,
    ReadOnly: String(entry.readOnly),
    AccessKeyId: entry.caller.accessKeyId || undefined,
    EventTime: secondOf(entry),
    EventSource: sourceOf(entry),
    Username: usernameOf(entry.caller),
    Resources: resource ? [{ ResourceType: resource.type, ResourceName: resource.name }] : [],
    CloudTrailEvent: JSON.stringify(recordOf(entry)),
  };
}
