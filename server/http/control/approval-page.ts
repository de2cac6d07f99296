import { escapeMarkup } from "../../../common/xml";
import type { LinkState } from "../../acm/validation/approval";
import type { Mail } from "../../world/mailbox";

const STYLE = `:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
main { max-width: 40rem; margin: 4rem auto; padding: 0 1rem }
dt { font-weight: 600 } dd { margin: 0 0 .75rem; overflow-wrap: anywhere }
button { font: inherit; padding: .5rem 1.5rem; border: 0; border-radius: .4rem; background: #0b63ce; color: #fff; cursor: pointer }`;

const CONTENT: Record<LinkState, { heading: string; text: string }> = {
  open: { heading: "Approve this certificate?", text: '<form method="post"><button>I Approve</button></form>' },
  approved: {
    heading: "Success!",
    text: '<p>This name is approved. See the certificate in the <a href="/_localacm/console/">console</a>.</p>',
  },
  expired: {
    heading: "This link has expired",
    text: "<p>Links last 72 hours. Resend the validation e-mail, or request a new certificate.</p>",
  },
  closed: { heading: "Nothing to approve", text: "<p>No request waits for approval through this link.</p>" },
};

export function approvalPage(mail: Mail | undefined, state: LinkState): string {
  const { heading, text } = CONTENT[state];
  const facts = mail ? { Domain: mail.domain, Certificate: mail.certificateArn, "Sent to": mail.to } : {};
  const list = Object.entries(facts).map(([name, value]) => `<dt>${name}</dt><dd>${escapeMarkup(value)}</dd>`);
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Certificate approvals · localacm</title><style>${STYLE}</style>
<main><h1>${heading}</h1><dl>${list.join("")}</dl>${text}</main></html>`;
}
