import { canonicalName } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { printable, quote } from "../../common/text";
import type { MailMessage } from "../../server/helper-types";
import type { Session } from "./backend";
import { type Cell, type Output, table } from "./output";

interface Message extends MailMessage {
  readonly from: string;
  readonly sentAt: string;
  /** What following its link would do. */
  readonly link?: "open" | "approved" | "expired" | "closed";
}

const SHORT_ID = 8;

export async function list(session: Session): Promise<Output> {
  const messages = await messagesOf(session);
  const row = ({ id, sentAt, to, subject, link }: Message): Cell[] => [
    id.slice(0, SHORT_ID),
    `${sentAt.slice(0, 16)}Z`,
    to,
    [link ?? "", link === "open" ? "yellow" : undefined],
    subject,
  ];
  const waiting = messages.findLast(({ link }) => link === "open");
  const hint = waiting ? `\n\nTo approve one: localacm mail approve ${waiting.id.slice(0, SHORT_ID)}` : "";
  const text = table(["ID", "SENT", "TO", "LINK", "SUBJECT"], messages.map(row)) + hint;
  return {
    json: { messages },
    text: messages.length > 0 ? text : printable(`The backend ${session.where} has no mail.`),
  };
}

export async function show(session: Session, id: string): Promise<Output> {
  const message = withId(await messagesOf(session), id);
  if (!message) throw new UserError(`There is no message ${quote(id)}. \`localacm mail\` lists them.`);
  const { from, to, sentAt, subject, text } = message;
  const lines = [`From: ${from}`, `To: ${to}`, `Date: ${sentAt}`, `Subject: ${subject}`, "", ...text.split("\n")];
  // The link leads to a server, which may have been there for this command alone.
  if (message.link === "open") lines.push("", `To approve it here: localacm mail approve ${id}`);
  return { json: message, text: lines.map(printable).join("\n") };
}

export async function approve(session: Session, subject: string): Promise<Output> {
  const messages = await messagesOf(session);
  const byId = withId(messages, subject);
  const waiting = messages.filter(
    ({ link, domain, certificateArn }) =>
      link === "open" && (domain === canonicalName(subject) || certificateArn === subject),
  );
  // Several addresses get the same request, and one approval settles it.
  const chosen = byId ? [byId] : [...new Map(waiting.map((it) => [`${it.certificateArn} ${it.domain}`, it])).values()];
  if (chosen.length === 0) {
    throw new UserError(`No mail for ${quote(subject)} waits for approval. \`localacm mail\` lists what there is.`);
  }
  for (const { id } of chosen) await session.control.call("POST", `mail/${id}/approve`);
  const approved = chosen.map(({ id, domain, certificateArn }) => ({ id, domain, certificateArn }));
  const lines = approved.map(({ domain, certificateArn }) => printable(`Approved ${domain} for ${certificateArn}.`));
  return { json: { approved }, text: lines.join("\n") };
}

async function messagesOf({ control }: Session): Promise<Message[]> {
  return (await control.call<{ messages: Message[] }>("GET", "mail")).messages;
}

/** By its whole id, or the start that the list shows. */
function withId(messages: readonly Message[], id: string): Message | undefined {
  const found = id.length < SHORT_ID ? [] : messages.filter((message) => message.id.startsWith(id));
  if (found.length > 1)
    throw new UserError(`Several ids begin with ${quote(id)}. \`localacm mail --json\` has them whole.`);
  return found[0];
}
