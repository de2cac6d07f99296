import type { VNode } from "preact";
import type { Overview } from "../../api";
import { useSession } from "../session";
import { Icon, type IconName } from "../ui/icon";

const SECTIONS: readonly { page: string; title: string; icon: IconName }[] = [
  { page: "certificates", title: "Certificate Manager", icon: "shield" },
  { page: "authorities", title: "Private CAs", icon: "key" },
  { page: "stacks", title: "Stacks", icon: "layers" },
  { page: "mailbox", title: "Mailbox", icon: "mail" },
  { page: "events", title: "Health", icon: "pulse" },
];

export function Sidebar({ section }: { section: string }): VNode {
  const { link, overview } = useSession();
  return (
    <aside class="sidebar">
      <a class="brand" href={link("home")}>
        <img src="icon.svg" alt="" width="28" height="28" />
        localacm
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map(({ page, title, icon }) => (
          <a key={page} href={link(page)} aria-current={page === section ? "page" : undefined}>
            <Icon name={icon} />
            {title}
            {page === "mailbox" && overview.awaitedApprovals > 0 && (
              <span class="tally">
                {overview.awaitedApprovals}
                <span class="unseen"> to approve</span>
              </span>
            )}
          </a>
        ))}
      </nav>
      <footer class="muted">
        {flagsOf(overview).map((flag) => (
          <code key={flag}>{flag}</code>
        ))}
        <span>Version {overview.version}</span>
      </footer>
    </aside>
  );
}

/** Those that make this backend behave unlike the usual one. */
function flagsOf({ settings }: Overview): string[] {
  const flags = {
    "--rules 2018": settings.rules === "2018",
    "--pace aws": settings.pace === "aws",
    "--strict": settings.strict,
    "--auto-issue": settings.autoIssue,
    "--enforce-iam": settings.enforceIam,
  };
  return Object.entries(flags).flatMap(([flag, isSet]) => (isSet ? flag : []));
}
