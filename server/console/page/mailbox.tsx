import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LinkState } from "../../acm/validation/approval";
import { post } from "./backend/control";
import { relativeTime } from "./format";
import { useAction, useLive } from "./hooks";
import { useSession } from "./session";
import { Button } from "./ui/button";
import { Checkbox } from "./ui/form";
import { Await, Empty, Facts, Page, Problem } from "./ui/layout";
import { Moment, Status } from "./ui/status";
import { usePaged } from "./ui/table";

interface Message {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly domain: string;
  readonly certificateArn: string;
  readonly sentAt: string;
  readonly approvalUrl?: string;
  readonly link?: LinkState;
}

const LINKS: Record<LinkState, { status: string; text: string }> = {
  open: { status: "PENDING", text: "To approve" },
  approved: { status: "SUCCESS", text: "Approved" },
  expired: { status: "EXPIRED", text: "Link expired" },
  closed: { status: "CLOSED", text: "Closed" },
};

export function MailboxPage({ id }: { id?: string }): VNode {
  return (
    <Page title="Mailbox" lead="All the mail that ACM sends, to any address and for any account.">
      <Await of={useLive<{ messages: Message[] }>("mail")}>
        {({ messages }) =>
          messages.length > 0 ? (
            <Inbox messages={messages.toReversed()} id={id} />
          ) : (
            <Empty icon="mail" title="No mail">
              Requests for approval arrive here, and so do warnings that a renewal is held up.
            </Empty>
          )
        }
      </Await>
    </Page>
  );
}

function Inbox({ messages, id }: { messages: readonly Message[]; id?: string }): VNode {
  const { link, now } = useSession();
  const [onlyOpen, setOnlyOpen] = useState(false);
  // New mail must not take the place of the message whose button the user is about to press.
  const [firstId] = useState(messages[0]?.id);
  const { items, pager } = usePaged(onlyOpen ? messages.filter((message) => message.link === "open") : messages);
  const shown = messages.find((message) => message.id === (id ?? firstId));
  return (
    <>
      <Checkbox label="Only those to approve" checked={onlyOpen} onChange={() => setOnlyOpen(!onlyOpen)} />
      <div class="inbox">
        <div class="table">
          <ul aria-label="Messages">
            {items.map((message) => (
              <li key={message.id}>
                <a href={link("mailbox", message.id)} aria-current={message === shown}>
                  <strong>{message.subject}</strong>
                  <span class="muted">To {message.to}</span>
                  <span class="row hint">
                    {message.link && <Status {...LINKS[message.link]} />}
                    {relativeTime(Date.parse(message.sentAt), now())}
                  </span>
                </a>
              </li>
            ))}
          </ul>
          {items.length === 0 && <Empty icon="good" title="Nothing to approve" />}
          {pager}
        </div>
        {shown ? <Reader key={shown.id} message={shown} /> : <Empty icon="mail" title="Choose a message" />}
      </div>
    </>
  );
}

function Reader({ message }: { message: Message }): VNode {
  const { link, announce } = useSession();
  const { id, subject, from, to, sentAt, certificateArn, text, approvalUrl, domain } = message;
  const action = useAction();
  const approve = async (): Promise<void> => {
    await post(`mail/${id}/approve`);
    announce(`${domain} is approved.`);
  };
  return (
    <article class="sheet stack" aria-label="Message">
      <h2>{subject}</h2>
      <Facts
        facts={{
          From: from,
          To: to,
          Sent: <Moment time={Date.parse(sentAt)} />,
          Certificate: <a href={link("certificates", certificateArn)}>{domain}</a>,
        }}
      />
      <pre class="letter">
        {approvalUrl ? text.replace(approvalUrl, "") : text}
        {approvalUrl && (
          <a href={approvalUrl} target="_blank" rel="noreferrer">
            {approvalUrl}
          </a>
        )}
      </pre>
      <Problem message={action.error} />
      <div>
        {message.link === "open" ? (
          <Button kind="primary" isBusy={action.isBusy} onClick={() => action.run(approve)}>
            I Approve
          </Button>
        ) : (
          message.link && <Status {...LINKS[message.link]} />
        )}
      </div>
    </article>
  );
}
