import type { VNode } from "preact";
import type { Finding } from "../../../../common/findings";
import type { Milestone } from "../../api";
import { formatTime, inWords, relativeTime } from "../format";
import { useSession } from "../session";
import { CopyButton } from "./button";
import { Icon } from "./icon";

function toneOf(status: string): Milestone["tone"] {
  if (/FAILED|ROLLBACK|EXPIRED|REVOKED|TIMED_OUT/.test(status)) return "bad";
  if (/PENDING|IN_PROGRESS|CREATING/.test(status)) return "waiting";
  return /^(ISSUED|SUCCESS|ACTIVE|(CREATE|UPDATE|IMPORT)_COMPLETE)$/.test(status) ? "good" : "neutral";
}

/** One of AWS's statuses. The icon tells them apart without their colour. */
export function Status({ status, text = inWords(status) }: { status: string; text?: string }): VNode {
  const tone = toneOf(status);
  return (
    <span class={`status ${tone}`}>
      <Icon name={tone === "waiting" ? "clock" : tone} />
      {text}
    </span>
  );
}

export function Moment({ time }: { time: number }): VNode {
  return (
    <time dateTime={new Date(time).toISOString()}>
      <span class="unbroken">{formatTime(time)}</span>{" "}
      <span class="muted unbroken">{relativeTime(time, useSession().now())}</span>
    </time>
  );
}

export function Findings({ findings }: { findings: readonly (Finding & { logicalId?: string })[] }): VNode | null {
  if (findings.length === 0) return null;
  return (
    <ul class="findings" aria-label="Findings">
      {findings.map(({ code, domain, message, fix, logicalId }) => (
        <li key={`${code} ${domain} ${logicalId}`}>
          <Icon name="warning" />
          <div>
            <p class="row">
              <code class="finding-code">{code}</code>
              {logicalId && <strong>{logicalId}</strong>}
            </p>
            <p>{withCode(message)}</p>
            <p>
              <strong>Fix:</strong> {withCode(fix)} <CopyButton text={fix} what="the fix" />
            </p>
          </div>
        </li>
      ))}
    </ul>
  );
}

/** The findings in brief, for a row that has no room for more. */
export function FindingCodes({ findings, except }: { findings: readonly Finding[]; except?: string }): VNode {
  const codes = [...new Set(findings.map(({ code }) => code))].filter((code) => code !== except);
  return (
    <>
      {codes.map((code) => (
        <code key={code} class="finding-code" title={findings.find((finding) => finding.code === code)?.message}>
          {code}
        </code>
      ))}
    </>
  );
}

/** Sets the long machine-made words apart (records and ARNs), so that the sentence around them can be read. */
function withCode(text: string): (string | VNode)[] {
  return text
    .split(/(_[0-9a-f]{32}[\w.-]*|arn:[\w:/.-]*\w)/)
    .map((part, index) => (index % 2 === 0 ? part : <code key={index}>{part}</code>));
}
