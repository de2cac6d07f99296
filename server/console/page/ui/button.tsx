import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon, type IconName } from "./icon";

interface ButtonProps {
  /** Without it, the button submits its form. */
  readonly onClick?: () => void;
  readonly kind?: "primary" | "danger" | "quiet" | "small";
  readonly icon?: IconName;
  /** The name of a button that shows only an icon, or a fuller name than it shows. */
  readonly label?: string;
  readonly disabled?: boolean;
  /** Unlike `disabled`, it keeps the keyboard's focus. */
  readonly isBusy?: boolean;
  readonly isExpanded?: boolean;
  readonly children?: ComponentChildren;
}

export function Button({ onClick, kind, icon, label, disabled, isBusy, isExpanded, children }: ButtonProps): VNode {
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={`button ${kind ?? ""} ${children ? "" : "bare"}`}
      onClick={onClick && (() => onClick())}
      disabled={disabled}
      aria-busy={isBusy}
      aria-expanded={isExpanded}
      aria-label={label}
      title={label}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function CopyButton({ text, what }: { text: string; what: string }): VNode {
  const [isCopied, setCopied] = useState(false);
  useEffect(() => {
    const timeout = isCopied ? setTimeout(() => setCopied(false), 1500) : undefined;
    return () => clearTimeout(timeout);
  }, [isCopied]);
  return (
    <Button
      kind="quiet"
      icon={isCopied ? "check" : "copy"}
      label={isCopied ? "Copied" : `Copy ${what}`}
      onClick={() => setCopied(copy(text))}
    />
  );
}

/** `navigator.clipboard` is missing on plain HTTP beyond loopback. This way works everywhere. */
function copy(text: string): boolean {
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const isDone = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  return isDone;
}

export function Copyable({ text, what }: { text: string; what: string }): VNode {
  return (
    <span class="copyable">
      <code>{text}</code>
      <CopyButton text={text} what={what} />
    </span>
  );
}
