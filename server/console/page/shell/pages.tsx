import type { VNode } from "preact";
import { AuthoritiesPage } from "../authorities";
import { CertificatePage } from "../certificates/certificate-page";
import { ImportPage } from "../certificates/import";
import { Introduction } from "../certificates/introduction";
import { CertificatesPage } from "../certificates/list";
import { RequestPage } from "../certificates/request";
import { EventsPage } from "../events";
import { MailboxPage } from "../mailbox";
import type { Route } from "../route";
import { StackPage, StacksPage } from "../stacks";
import { Empty, Page } from "../ui/layout";

interface Shown {
  /** The entry of the navigation that it belongs to. */
  readonly section: string;
  /** While this stays the same, the page keeps its state. */
  readonly key: string;
  readonly content: VNode;
}

export function pageFor({ page, subject }: Route): Shown {
  const shown = (section: string, content: VNode): Shown => ({ section, content, key: `${page} ${subject}` });
  switch (page) {
    case "home":
      return shown("certificates", <Introduction />);
    case "certificates":
      return shown(page, subject ? <CertificatePage arn={subject} /> : <CertificatesPage />);
    case "request":
      return shown("certificates", <RequestPage />);
    case "import":
      return shown("certificates", <ImportPage arn={subject} />);
    case "authorities":
      return shown(page, <AuthoritiesPage />);
    case "stacks":
      return shown(page, subject ? <StackPage id={subject} /> : <StacksPage />);
    case "mailbox":
      return { section: page, key: page, content: <MailboxPage id={subject} /> };
    case "events":
      return shown(page, <EventsPage />);
    default:
      return shown(
        "certificates",
        <Page title="Not found">
          <Empty icon="search" title="There is no such page">
            Choose one from the navigation.
          </Empty>
        </Page>,
      );
  }
}
