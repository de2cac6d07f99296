import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CertificateRow } from "../../api";
import { useSession } from "../session";
import { Popover } from "../ui/overlays";
import { DeleteDialog } from "./delete";
import { ExportDialog } from "./export";
import { ResendDialog } from "./resend";

export function Actions({
  selected,
  onDeleted,
}: {
  selected: readonly CertificateRow[];
  onDeleted?: () => void;
}): VNode {
  const { go } = useSession();
  const [dialog, setDialog] = useState<VNode>();
  const onClose = (): void => setDialog(undefined);
  const only = selected.length === 1 ? selected[0] : undefined;
  const actions: Record<string, (() => void) | false | undefined> = {
    Delete: selected.length > 0 && (() => setDialog(<DeleteDialog rows={selected} {...{ onClose, onDeleted }} />)),
    "Resend validation email":
      only && only.awaitingMail.length > 0 && (() => setDialog(<ResendDialog row={only} onClose={onClose} />)),
    [only?.isExportable && only.type !== "PRIVATE" ? "Export" : "Export (private certificates only)"]:
      only?.isExportable && (() => setDialog(<ExportDialog row={only} onClose={onClose} />)),
    "Reimport certificate": only?.type === "IMPORTED" && (() => go("import", only.arn)),
  };
  return (
    <>
      <Popover label="Actions" text="Actions">
        {(close) => (
          <>
            {selected.length === 0 && <p class="hint">Select a certificate first.</p>}
            {Object.entries(actions).map(([title, act]) => (
              <button
                key={title}
                type="button"
                class="item"
                disabled={!act}
                onClick={() => {
                  close();
                  if (act) act();
                }}
              >
                {title}
              </button>
            ))}
          </>
        )}
      </Popover>
      {dialog}
    </>
  );
}
