import type { Request, Router } from "express";
import { canonicalName } from "../../../common/domain-names";
import { UserError } from "../../../common/errors";
import { quote } from "../../../common/text";
import { approve, linkState } from "../../acm/validation/approval";
import { list, required, string, structure } from "../../aws/shapes";
import { nameProblem } from "../../world/dns/record-values";
import { type Mail, Mailbox } from "../../world/mailbox";
import type { World } from "../../world/world";
import { approvalPage } from "./approval-page";
import { bodyOf, notFound } from "./bodies";
import type { Host } from "./host";

const contacts = structure({
  contacts: required(list(string({ max: 254, pattern: "[^\\s@]+@[^\\s@]+" }), { max: 3 })),
});

/** The mailbox, WHOIS, and the page that an approval link opens. */
export function mailRoutes(router: Router, { world }: Host): void {
  const mailbox = world.use(Mailbox);
  const mailOf = (id: string): Mail => {
    const mail = mailbox.get(id);
    if (!mail) throw notFound(`There is no message ${quote(id)}.`);
    return mail;
  };

  router.put("/whois/:domain", async (request, response) => {
    const body = bodyOf(request, contacts);
    if (nameProblem(request.params.domain))
      throw new UserError(`${quote(request.params.domain)} is not a domain name.`);
    await world.store.transact(() => mailbox.setContacts(canonicalName(request.params.domain), body.contacts));
    response.json(body);
  });

  router.get("/mail", (request, response) => {
    response.json({ messages: mailbox.list().map((mail) => showMail(world, mail, request)) });
  });

  router.post("/mail/:id/approve", async (request, response) => {
    await world.store.transact(() => approve(world, mailOf(request.params.id)));
    response.json({});
  });

  router.all("/approvals/:id", async (request, response) => {
    const mail = mailbox.get(request.params.id);
    // Mail scanners open links, so only the form's POST approves.
    if (mail && request.method === "POST" && linkState(world, mail) === "open")
      await world.store.transact(() => approve(world, mail));
    const state = mail?.approval && linkState(world, mail);
    response
      .status(!state ? 404 : state === "open" || state === "approved" ? 200 : 410)
      .set(
        "content-security-policy",
        "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'",
      )
      .send(approvalPage(mail, state ?? "closed"));
  });
}

function showMail(world: World, mail: Mail, request: Request): Record<string, unknown> {
  const { id, from, to, subject, text, domain, certificateArn, sentAt, approval } = mail;
  const approvalUrl = approval && `http://${request.headers.host}/_localacm/approvals/${id}`;
  return {
    ...{ id, from, to, subject, domain, certificateArn, approvalUrl },
    text: approvalUrl ? `${text}\n${approvalUrl}` : text,
    sentAt: new Date(sentAt).toISOString(),
    link: approval && linkState(world, mail),
  };
}
