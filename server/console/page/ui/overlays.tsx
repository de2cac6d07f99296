import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "./button";
import { Form } from "./form";
import { Icon, type IconName } from "./icon";

interface PopoverProps {
  readonly label: string;
  readonly icon?: IconName;
  /** What the button shows beside its icon. */
  readonly text?: ComponentChildren;
  readonly children: (close: () => void) => ComponentChildren;
}

/** A button with a panel below it. The arrow keys move within the panel, and Escape closes it. */
export function Popover({ label, icon, text, children }: PopoverProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const close = (): void => {
    setOpen(false);
    root.current?.querySelector("button")?.focus();
  };
  useLayoutEffect(() => {
    if (!isOpen) return;
    const leave = ({ target }: Event): void => void (root.current?.contains(target as Node) || setOpen(false));
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === "Escape") close();
      else moveFocus(event, root.current as HTMLElement);
    };
    const listening = new AbortController();
    for (const kind of ["pointerdown", "focusin"]) document.addEventListener(kind, leave, listening);
    document.addEventListener("keydown", onKey, listening);
    return () => listening.abort();
  }, [isOpen]);
  return (
    <div class="popover" ref={root}>
      <Button icon={icon} label={label} isExpanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {text && [text, <Icon key="arrow" name="down" />]}
      </Button>
      {isOpen && <div class="panel">{children(close)}</div>}
    </div>
  );
}

function moveFocus(event: KeyboardEvent, root: HTMLElement): void {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!direction || (event.target as Element).matches("input[list]")) return;
  event.preventDefault();
  const stops = [...root.querySelectorAll<HTMLElement>(".panel :is(a, button, input):not(:disabled)")];
  const at = stops.indexOf(document.activeElement as HTMLElement);
  stops.at(at === -1 && direction === -1 ? -1 : (at + direction) % stops.length)?.focus();
}

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly onSubmit: () => void;
  readonly buttons: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Dialog({ title, onClose, onSubmit, buttons, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => void setTimeout(() => opener?.focus());
  }, []);
  // A dialog that moves on to its next stage takes the focused field away.
  useLayoutEffect(() => {
    if (document.activeElement === document.body) dialog.current?.querySelector("button")?.focus();
  });
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={heading}>
      <Form onSubmit={onSubmit}>
        <h2 id={heading}>{title}</h2>
        {children}
        <footer class="row end">{buttons}</footer>
      </Form>
    </dialog>
  );
}
