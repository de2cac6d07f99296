import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Authority, authorityName } from "../backend/authorities";
import { acm } from "../backend/aws";
import { findMailRoutes, type MailRoute } from "../backend/mail-domains";
import { type Session, useSession } from "../session";
import { Button } from "../ui/button";
import { Checkbox, Choices, Form, SelectField } from "../ui/form";
import { Await, Facts, Page } from "../ui/layout";
import { Status } from "../ui/status";
import { type Step, Wizard } from "../ui/wizard";
import { AuthorityChoice } from "./authority-choice";
import { checkNames, NameFields, namesIn } from "./names";
import { describeMailRoute } from "./resend";
import { useStory } from "./story";
import { Validation } from "./validation";

const KINDS = [
  {
    value: "public",
    title: "Request a public certificate",
    text: "Issued by Amazon, once you prove each name is yours.",
  },
  { value: "private", title: "Request a private certificate", text: "Issued at once, by one of your private CAs." },
] as const;

const METHODS = [
  {
    value: "DNS",
    title: "DNS validation",
    text: "Add a CNAME record for each name. While it stays, ACM renews unaided.",
  },
  {
    value: "EMAIL",
    title: "Email validation",
    text: "Approve a message for each name. It arrives in the mailbox here.",
  },
] as const;

interface Draft {
  readonly kind: (typeof KINDS)[number]["value"];
  readonly fields: readonly string[];
  readonly method: (typeof METHODS)[number]["value"];
  readonly keyAlgorithm: string;
  readonly isExportable: boolean;
  readonly authority?: Authority;
  readonly mailRoutes: readonly MailRoute[];
  /** Once it has been requested. */
  readonly arn?: string;
}

interface Editing {
  readonly draft: Draft;
  readonly change: (part: Partial<Draft>) => void;
}

const NEW: Draft = {
  kind: "public",
  fields: [""],
  method: "DNS",
  keyAlgorithm: "RSA_2048",
  isExportable: false,
  mailRoutes: [],
};

export function RequestPage(): VNode {
  const session = useSession();
  const [at, setAt] = useState(-1);
  const [draft, setDraft] = useState(NEW);
  const editing: Editing = { draft, change: (part) => setDraft((before) => ({ ...before, ...part })) };
  if (at === -1) return <KindChoice {...editing} onDone={() => setAt(0)} />;
  const steps = draft.kind === "public" ? publicSteps(editing, session) : privateSteps(editing, session);
  return <Wizard title={`Request a ${draft.kind} certificate`} steps={steps} at={at} onMove={setAt} hasWayIn />;
}

function KindChoice({ draft, change, onDone }: Editing & { onDone: () => void }): VNode {
  const { link, go } = useSession();
  return (
    <Page title="Request a certificate" parent={{ title: "Certificates", href: link("certificates") }}>
      <div class="sheet narrow">
        <Form onSubmit={onDone}>
          <Choices
            label="Kind of certificate"
            choices={KINDS}
            value={draft.kind}
            onChange={(kind) => change({ kind })}
          />
          <footer class="row end">
            <Button kind="quiet" onClick={() => go("certificates")}>
              Cancel
            </Button>
            <Button kind="primary">Request a certificate</Button>
          </footer>
        </Form>
      </div>
    </Page>
  );
}

function publicSteps(editing: Editing, session: Session): Step[] {
  const { draft, change } = editing;
  const findRoutes = async (): Promise<void> =>
    change({ mailRoutes: draft.method === "EMAIL" ? await findMailRoutes(namesIn(draft.fields)) : [] });
  return [
    namesStep(editing, "Next"),
    {
      title: "Select validation method",
      button: "Review and request",
      leave: findRoutes,
      content: (
        <>
          <Choices
            label="Validation method"
            choices={METHODS}
            value={draft.method}
            onChange={(method) => change({ method })}
          />
          <KeyOptions {...editing} />
        </>
      ),
    },
    reviewStep(draft, session, (arn) => change({ arn })),
    {
      title: "Validation",
      button: "Continue",
      isAfterward: true,
      leave: () => session.go("certificates"),
      content: draft.arn && <Progress arn={draft.arn} />,
    },
  ];
}

function privateSteps(editing: Editing, session: Session): Step[] {
  const { draft, change } = editing;
  const names = namesStep(editing, "Review and request");
  return [
    {
      title: "Select CA",
      button: "Next",
      content: <AuthorityChoice chosen={draft.authority} onChoose={(authority) => change({ authority })} />,
      leave() {
        if (!draft.authority) throw new Error("Choose a private CA that can issue.");
      },
    },
    { ...names, content: [names.content, <KeyOptions key="options" {...editing} />] },
    reviewStep(draft, session, (arn) => session.go("certificates", arn)),
  ];
}

function namesStep({ draft, change }: Editing, button: string): Step {
  return {
    title: "Add domain names",
    button,
    content: <NameFields fields={draft.fields} onChange={(fields) => change({ fields })} />,
    leave: () => checkNames(namesIn(draft.fields)),
  };
}

function KeyOptions({ draft, change }: Editing): VNode {
  const { requestKeys, exportsPublic } = useSession().overview.rules;
  return (
    <>
      {requestKeys.length > 1 && (
        <SelectField
          label="Key algorithm"
          options={requestKeys.map((value) => ({ value }))}
          value={draft.keyAlgorithm}
          onChange={(keyAlgorithm) => change({ keyAlgorithm })}
        />
      )}
      {exportsPublic && draft.kind === "public" && (
        <Checkbox
          label="Allow the certificate and its key to be exported"
          checked={draft.isExportable}
          onChange={() => change({ isExportable: !draft.isExportable })}
        />
      )}
    </>
  );
}

function reviewStep(draft: Draft, { place, announce }: Session, onRequested: (arn: string) => void): Step {
  const [first, ...others] = namesIn(draft.fields);
  const isPublic = draft.kind === "public";
  const facts = {
    "Domain name": first,
    "Additional names": others.join(", "),
    "Validation method": isPublic && METHODS.find(({ value }) => value === draft.method)?.title,
    Mail:
      isPublic &&
      draft.method === "EMAIL" &&
      draft.mailRoutes.map((route) => <div key={route.name}>{describeMailRoute(route)}</div>),
    "Private CA": !isPublic && draft.authority && authorityName(draft.authority),
    "Key algorithm": draft.keyAlgorithm,
    Export: isPublic && draft.isExportable && "Allowed",
    Account: place.account,
    Region: place.region,
  };
  return {
    title: "Review",
    button: "Confirm and request",
    content: <Facts facts={facts} />,
    async leave() {
      const { CertificateArn } = await acm<{ CertificateArn: string }>(place, "RequestCertificate", inputOf(draft));
      announce(`A certificate for ${first} was requested.`);
      onRequested(CertificateArn);
    },
  };
}

function inputOf({ kind, fields, method, keyAlgorithm, isExportable, authority, mailRoutes }: Draft): object {
  const [DomainName, ...others] = namesIn(fields);
  const common = {
    DomainName,
    SubjectAlternativeNames: others.length > 0 ? others : undefined,
    KeyAlgorithm: keyAlgorithm,
  };
  if (kind === "private") return { ...common, CertificateAuthorityArn: authority?.Arn };
  const options = mailRoutes
    .filter(({ hasMx }) => hasMx)
    .map(({ name, domain }) => ({ DomainName: name, ValidationDomain: domain }));
  return {
    ...common,
    ValidationMethod: method,
    DomainValidationOptions: options.length > 0 ? options : undefined,
    Options: isExportable ? { Export: "ENABLED" } : undefined,
  };
}

function Progress({ arn }: { arn: string }): VNode {
  return (
    <Await of={useStory(arn)}>
      {(story) => (
        <>
          <p class="row">
            <Status status={story.status} />
            {story.status === "PENDING_VALIDATION" && (
              <span class="muted">You can finish this later, from the certificate's row in the list.</span>
            )}
          </p>
          <Validation story={story} />
        </>
      )}
    </Await>
  );
}
