import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { parseArn } from "../../../common/arn";
import type { StackFinding } from "../../cloudformation/model";
import { describeStack, listStacks, type Member, type StackDetails } from "./backend/stacks";
import { formatTime } from "./format";
import { type Loaded, useLive, useLoad } from "./hooks";
import { useSession } from "./session";
import { Copyable } from "./ui/button";
import { Checkbox } from "./ui/form";
import { Await, Card, Empty, Facts, Page, Problem } from "./ui/layout";
import { FindingCodes, Findings, Moment, Status } from "./ui/status";
import { Table } from "./ui/table";

/** CloudFormation's own console shows the constants, and they are what people search for. */
const statusOf = (status = ""): VNode => <Status status={status} text={status} />;
const momentOf = (time?: string): VNode | undefined => (time ? <Moment time={Date.parse(time)} /> : undefined);

export function StacksPage(): VNode {
  const { place, overview } = useSession();
  const [withDeleted, setWithDeleted] = useState(false);
  const stacks = useLoad(() => listStacks(place), overview.revisions.stacks);
  return (
    <Page title="Stacks" lead="CloudFormation's stacks, and what each is waiting for.">
      <Checkbox label="Show deleted stacks" checked={withDeleted} onChange={() => setWithDeleted(!withDeleted)} />
      <Await of={stacks}>
        {(all) => <StackTable stacks={all.filter((stack) => withDeleted || stack.StackStatus !== "DELETE_COMPLETE")} />}
      </Await>
    </Page>
  );
}

function StackTable({ stacks }: { stacks: readonly Member[] }): VNode {
  const { link } = useSession();
  if (stacks.length === 0) {
    return (
      <Empty icon="layers" title="No stacks">
        Deploy a template to this backend, with <code>aws cloudformation deploy</code> or the CDK, and follow it here.
      </Empty>
    );
  }
  return (
    <Table
      label="Stacks"
      rows={stacks}
      keyOf={({ StackId }) => StackId}
      columns={{
        Name: ({ StackId, StackName }) => (
          <a class="name" href={link("stacks", StackId)}>
            {StackName}
          </a>
        ),
        Status: ({ StackId = "", StackStatus = "" }) => (
          <span class="row">
            {statusOf(StackStatus)}
            {/IN_PROGRESS|FAILED|ROLLBACK/.test(StackStatus) && <Causes id={StackId} />}
          </span>
        ),
        Description: ({ TemplateDescription }) => TemplateDescription,
        Created: ({ CreationTime }) => momentOf(CreationTime),
      }}
    />
  );
}

function useFindings(id: string): Loaded<{ findings: StackFinding[] }> {
  return useLive("explain", { subject: id });
}

function Causes({ id }: { id: string }): VNode {
  const findings = useFindings(id).data?.findings ?? [];
  return <FindingCodes findings={findings} except="NOT_MODELLED" />;
}

export function StackPage({ id }: { id: string }): VNode {
  const { place, overview, link } = useSession();
  const details = useLoad(() => describeStack(place, id), overview.revisions.stacks);
  const stack = details.data?.stack;
  return (
    <Page
      title={stack?.StackName ?? "Stack"}
      parent={{ title: "Stacks", href: link("stacks") }}
      lead={stack && statusOf(stack.StackStatus)}
    >
      <Await of={details}>{(found) => <StackBody {...found} />}</Await>
    </Page>
  );
}

function StackBody({ stack, outputs, resources, events }: StackDetails): VNode {
  const explained = useFindings(stack.StackId ?? "");
  return (
    <>
      <Findings findings={explained.data?.findings ?? []} />
      <Problem message={explained.error} retry={explained.retry} />
      <Card title="Details">
        <Facts
          facts={{
            "Stack ID": <Copyable text={stack.StackId ?? ""} what="the stack's ID" />,
            Description: stack.Description,
            "Status reason": stack.StackStatusReason,
            Created: momentOf(stack.CreationTime),
            Updated: momentOf(stack.LastUpdatedTime),
          }}
        />
      </Card>
      <h2>Resources</h2>
      <Table
        label="Resources"
        rows={resources}
        keyOf={({ LogicalResourceId }) => LogicalResourceId}
        columns={{
          "Logical ID": ({ LogicalResourceId }) => <span class="name">{LogicalResourceId}</span>,
          Type: ({ ResourceType }) => <span class="unbroken">{ResourceType}</span>,
          Status: ({ ResourceStatus }) => statusOf(ResourceStatus),
          "Physical ID": ({ PhysicalResourceId = "" }) => <PhysicalId id={PhysicalResourceId} />,
        }}
      />
      {outputs.length > 0 && <h2>Outputs</h2>}
      {outputs.length > 0 && (
        <Table
          label="Outputs"
          rows={outputs}
          keyOf={({ OutputKey }) => OutputKey}
          columns={{
            Key: ({ OutputKey }) => <span class="name">{OutputKey}</span>,
            Value: ({ OutputKey, OutputValue = "" }) => <Copyable text={OutputValue} what={`${OutputKey}`} />,
            "Export name": ({ ExportName }) => ExportName,
          }}
        />
      )}
      <h2>Events</h2>
      <Table
        label="Events"
        rows={events}
        keyOf={({ EventId }) => EventId}
        columns={{
          Time: ({ Timestamp = "" }) => <span class="unbroken">{formatTime(Date.parse(Timestamp))}</span>,
          "Logical ID": ({ LogicalResourceId }) => <span class="name">{LogicalResourceId}</span>,
          Status: ({ ResourceStatus }) => statusOf(ResourceStatus),
          Reason: ({ ResourceStatusReason }) => ResourceStatusReason,
        }}
      />
    </>
  );
}

/** Certificates and nested stacks have pages of their own. */
function PhysicalId({ id }: { id: string }): VNode {
  const { link } = useSession();
  const page = { acm: "certificates", cloudformation: "stacks" }[parseArn(id)?.service ?? ""];
  const text = <code>{id}</code>;
  return page && /:(certificate|stack)\//.test(id) ? <a href={link(page, id)}>{text}</a> : text;
}
