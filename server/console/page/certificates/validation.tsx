import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Finding } from "../../../../common/findings";
import type { CertificateStory, DnsProof, Proof } from "../../api";
import { upsertRecord } from "../backend/aws";
import { saveCsv } from "../files";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { Button, Copyable } from "../ui/button";
import { Icon } from "../ui/icon";
import { Card, Facts, Problem } from "../ui/layout";
import { FindingCodes, Findings, Status } from "../ui/status";
import { DnsPath } from "./dns-path";

/** The findings that are about one name's validation, not about the whole certificate. */
const ABOUT_A_NAME = /^(RECORD|ZONE|CNAME|CAA)_|^AWAITING_EMAIL$/;

/** The certificate's findings, and each of its names with its own. */
export function Validation({ story: { proofs, findings } }: { story: CertificateStory }): VNode {
  const findingsOf = ({ domain }: Proof): Finding[] =>
    findings.filter((finding) => finding.domain === domain && ABOUT_A_NAME.test(finding.code));
  const placed = proofs.flatMap(findingsOf);
  const firstTroubled = proofs.find((proof) => proof.status !== "SUCCESS" || findingsOf(proof).length > 0);
  const isComplete = proofs.every(({ status }) => status === "SUCCESS");
  const records = proofs.flatMap(({ domain, dns }) =>
    dns ? [[domain, dns.record.Name, dns.record.Type, dns.record.Value]] : [],
  );
  const save = (): void =>
    saveCsv("DNS_Configuration.csv", [["Domain Name", "Record Name", "Record Type", "Record Value"], ...records]);
  return (
    <>
      <Findings findings={findings.filter((finding) => !placed.includes(finding))} />
      {proofs.length > 0 && (
        <Card
          title={isComplete ? "Validation complete" : "Validation not complete"}
          actions={
            records.length > 0 && (
              <Button kind="small" icon="download" onClick={save}>
                Export DNS configuration to a file
              </Button>
            )
          }
        >
          <ul class="proofs">
            {proofs.map((proof) => (
              <Name
                key={proof.domain}
                proof={proof}
                findings={findingsOf(proof)}
                startsOpen={proof === firstTroubled}
              />
            ))}
          </ul>
        </Card>
      )}
    </>
  );
}

function Name({ proof, findings, startsOpen }: { proof: Proof; findings: Finding[]; startsOpen: boolean }): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const { domain, method, status, dns, recipients } = proof;
  return (
    <li>
      <button type="button" class="proof" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name={isOpen ? "down" : "right"} />
        <span class="name">{domain}</span>
        <span class="muted row">
          <Icon name={method === "DNS" ? "globe" : "mail"} />
          {method === "DNS" ? "DNS" : "Email"}
        </span>
        <span class="spacer" />
        {!isOpen && <FindingCodes findings={findings} />}
        <Status status={status} />
      </button>
      {isOpen && (
        <div class="stack proof-body">
          <Findings findings={findings} />
          {dns && <DnsRecord dns={dns} />}
          {recipients && <Recipients recipients={recipients} />}
          {!dns && !recipients && status === "PENDING_VALIDATION" && (
            <p class="muted">
              ACM {method === "DNS" ? "gives the record" : "sends the mail"} once the request has passed its review.
            </p>
          )}
        </div>
      )}
    </li>
  );
}

function DnsRecord({ dns }: { dns: DnsProof }): VNode {
  const { place, announce } = useSession();
  const action = useAction();
  const { record, target } = dns;
  const create = async (zoneId: string): Promise<void> => {
    await upsertRecord(place, zoneId, record);
    announce(`The record was written to the hosted zone ${zoneId}.`);
  };
  return (
    <>
      <Facts
        facts={{
          [`${record.Type} name`]: <Copyable text={record.Name} what="the record's name" />,
          [`${record.Type} value`]: <Copyable text={record.Value} what="the record's value" />,
          "DNS path": <DnsPath dns={dns} />,
        }}
      />
      {target && (
        <div class="row">
          <Button
            kind="primary"
            disabled={target.whyNot !== undefined}
            isBusy={action.isBusy}
            onClick={() => action.run(() => create(target.id))}
          >
            Create record in Route 53
          </Button>
          <span class="muted">{target.whyNot ?? `In the hosted zone ${target.name} (${target.id}).`}</span>
        </div>
      )}
      <Problem message={action.error} />
    </>
  );
}

function Recipients({ recipients }: { recipients: readonly string[] }): VNode {
  return (
    <>
      <Facts facts={{ "Mail sent to": recipients.map((address) => <div key={address}>{address}</div>) }} />
      <p>
        <a href={useSession().link("mailbox")}>Open the mailbox</a>
      </p>
    </>
  );
}
