import { Fragment, type VNode } from "preact";
import type { DnsProof, DnsStep, ZoneSummary } from "../../api";

const DELEGATED_BY = {
  registrar: "is delegated by its registrar",
  parent: "is delegated by an NS record in the zone above",
  assumed: "counts as delegated",
};

/** Each delegation that ACM followed to the record, and each answer that it got. */
export function DnsPath({ dns: { steps, passes } }: { dns: DnsProof }): VNode {
  return (
    <ol class="trail" aria-label="DNS path">
      {steps.map((step, index) => (
        <Fragment key={step.name}>
          {step.delegations.length === 0 && (
            <li>No delegation leads to Route 53, so a DNS host outside AWS is asked.</li>
          )}
          {step.delegations.map(({ name, by, zone, nameServers }) => (
            <li key={name}>
              <strong>{name}</strong> {DELEGATED_BY[by]} to {zone ? zoneName(zone) : outside(nameServers)}.
            </li>
          ))}
          <li class={index < steps.length - 1 ? "" : passes ? "good" : "bad"}>
            <code>{step.name}</code>
            <Answer step={step} />
          </li>
        </Fragment>
      ))}
    </ol>
  );
}

function Answer({ step: { answers, wildcard } }: { step: DnsStep }): VNode {
  if (answers.length === 0) return <div class="verdict">No record of this name.</div>;
  return (
    <div class="verdict">
      {answers.map((answer) => (
        <code key={answer}>{answer}</code>
      ))}
      {wildcard && `From the wildcard ${wildcard}.`}
    </div>
  );
}

function zoneName({ id, account }: ZoneSummary): string {
  return `the hosted zone ${id} in account ${account}`;
}

function outside(nameServers: readonly string[]): string {
  return `${nameServers.join(", ")}, where no hosted zone of that name answers`;
}
