import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { AwsEvent } from "../../helper-types";
import { idOf } from "./format";
import { useLive } from "./hooks";
import { useSession } from "./session";
import { Button } from "./ui/button";
import { Form, SelectField } from "./ui/form";
import { Icon } from "./ui/icon";
import { Await, Empty, Page } from "./ui/layout";
import { Moment } from "./ui/status";
import { Table } from "./ui/table";

interface Attribute {
  of(event: AwsEvent): string;
  /** Offered even when no event has them. */
  readonly usual?: readonly string[];
}

interface Log {
  readonly title: string;
  readonly source: string;
  readonly purpose: string;
  readonly attributes: Record<string, Attribute>;
  summary(event: AwsEvent): string;
}

const CATEGORIES: Record<string, string> = {
  scheduledChange: "Scheduled Change",
  accountNotification: "Notification",
  issue: "Issue",
};

const HEALTH: Log = {
  title: "Event log",
  source: "aws.health",
  purpose: "AWS Health tells of renewals: one that was done, one that is held up, and a certificate that ran out.",
  attributes: {
    Service: {
      of: ({ detail }) => (detail.service === "ACM" ? "Certificate Manager" : String(detail.service)),
      usual: ["Certificate Manager"],
    },
    "Event category": {
      of: ({ detail }) => CATEGORIES[String(detail.eventTypeCategory)] ?? "",
      usual: Object.values(CATEGORIES),
    },
    "Event type": { of: ({ detail }) => String(detail.eventTypeCode) },
  },
  summary: ({ detail }) => (detail.eventDescription as { latestDescription: string }[])[0]?.latestDescription ?? "",
};

const EVENT_BRIDGE: Log = {
  title: "EventBridge",
  source: "aws.acm",
  purpose: "ACM tells EventBridge when a certificate is issued, renewed, imported, near its end, expired or revoked.",
  attributes: { "Event type": { of: (event) => event["detail-type"] } },
  summary: ({ detail }) => [detail.CommonName, detail.Action].filter(Boolean).join(" · ") || "Event",
};

export function EventsPage(): VNode {
  const [log, setLog] = useState(HEALTH);
  return (
    <Page title="Personal Health Dashboard" lead={log.purpose}>
      <div class="tabs">
        {[HEALTH, EVENT_BRIDGE].map((each) => (
          <button key={each.title} type="button" aria-pressed={each === log} onClick={() => setLog(each)}>
            {each.title}
          </button>
        ))}
      </div>
      <LiveLog key={log.source} log={log} />
    </Page>
  );
}

function LiveLog({ log }: { log: Log }): VNode {
  const { place } = useSession();
  const events = useLive<AwsEvent[]>("console/api/events", { ...place, source: log.source });
  return <Await of={events}>{(all) => <EventLog log={log} all={all} />}</Await>;
}

function EventLog({ log, all }: { log: Log; all: readonly AwsEvent[] }): VNode {
  const { link } = useSession();
  const [filters, setFilters] = useState<Record<string, string>>({});
  const applied = Object.entries(filters);
  const events = all.filter((event) => applied.every(([name, value]) => log.attributes[name]?.of(event) === value));
  const category = log.attributes["Event category"];
  const without = (name: string): void => setFilters(Object.fromEntries(applied.filter(([other]) => other !== name)));
  return (
    <>
      <FilterForm log={log} all={all} onApply={(name, value) => setFilters({ ...filters, [name]: value })} />
      {applied.length > 0 && (
        <div class="row">
          {applied.map(([name, value]) => (
            <Button key={name} kind="small" label={`Remove the filter ${name}: ${value}`} onClick={() => without(name)}>
              {name}: {value} <Icon name="close" />
            </Button>
          ))}
        </div>
      )}
      {events.length === 0 ? (
        <Empty icon="pulse" title={all.length === 0 ? "No events" : "No event matches"}>
          {all.length === 0 && "Move the clock forward to bring a certificate to its renewal or its end."}
        </Empty>
      ) : (
        <Table<AwsEvent>
          label={log.title}
          rows={events}
          keyOf={({ id }) => id}
          columns={{
            Event: (event) => (
              <details>
                <summary>
                  {log.summary(event)}
                  <code class="muted">{log.attributes["Event type"]?.of(event)}</code>
                </summary>
                <pre>{JSON.stringify(event, null, 2)}</pre>
              </details>
            ),
            ...(category && { "Event category": (event) => <span class="unbroken">{category.of(event)}</span> }),
            Time: ({ time }) => <Moment time={Date.parse(time)} />,
            Certificate: ({ resources: [arn = ""] }) => (
              <a class="unbroken" href={link("certificates", arn)}>
                <code>{idOf(arn).slice(0, 8)}</code>
              </a>
            ),
          }}
        />
      )}
    </>
  );
}

interface FilterProps {
  readonly log: Log;
  readonly all: readonly AwsEvent[];
  readonly onApply: (name: string, value: string) => void;
}

function FilterForm({ log, all, onApply }: FilterProps): VNode {
  const names = Object.keys(log.attributes);
  const [name, setName] = useState(names[0] as string);
  const [wanted, setWanted] = useState("");
  const { of, usual = [] } = log.attributes[name] as Attribute;
  const values = [...new Set([...usual, ...all.map(of)])];
  const value = values.includes(wanted) ? wanted : values[0];
  const options = (texts: readonly string[]): { value: string }[] => texts.map((text) => ({ value: text }));
  return (
    <Form onSubmit={() => value && onApply(name, value)}>
      <div class="row fields narrow">
        <SelectField label="Filter by tags or attributes" options={options(names)} value={name} onChange={setName} />
        <SelectField label="Value" options={options(values)} value={value ?? ""} onChange={setWanted} />
        <Button disabled={!value}>Apply</Button>
      </div>
    </Form>
  );
}
