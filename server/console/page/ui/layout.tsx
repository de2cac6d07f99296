import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Loaded } from "../hooks";
import { Button } from "./button";
import { Icon, type IconName } from "./icon";

interface Titled {
  readonly title: string;
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

interface PageProps extends Titled {
  readonly lead?: ComponentChildren;
  readonly parent?: { readonly title: string; readonly href: string };
}

export function Page({ title, lead, parent, actions, children }: PageProps): VNode {
  useEffect(() => {
    document.title = `${title} · localacm`;
  }, [title]);
  return (
    <>
      <header class="page-header">
        <div>
          {parent && (
            <a class="crumb" href={parent.href}>
              {parent.title}
            </a>
          )}
          <h1>{title}</h1>
          {lead && <p class="muted">{lead}</p>}
        </div>
        <div class="row">{actions}</div>
      </header>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: Titled): VNode {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <div class="row">{actions}</div>
      </header>
      <div class="card-body">{children}</div>
    </section>
  );
}

export function Empty({ icon, title, children }: Titled & { icon: IconName }): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      <p class="muted">{children}</p>
    </div>
  );
}

/** A list of names and values. Those without a value are left out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Problem({ message, retry }: { message?: string; retry?: () => void }): VNode | null {
  if (!message) return null;
  return (
    <div class="problem" role="alert">
      <Icon name="bad" />
      <span>{message}</span>
      {retry && (
        <Button kind="small" onClick={retry}>
          Try again
        </Button>
      )}
    </div>
  );
}

/** Shows data once it has come, or why it has not. */
export function Await<Data>({
  of,
  children,
}: {
  of: Loaded<Data>;
  children: (data: Data) => ComponentChildren;
}): ComponentChildren {
  if (of.error) return <Problem message={of.error} retry={of.retry} />;
  return of.data === undefined ? <p class="loading muted">Loading…</p> : children(of.data);
}
