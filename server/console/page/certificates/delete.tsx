import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../../../common/errors";
import type { CertificateRow } from "../../api";
import { acm } from "../backend/aws";
import { count, idOf, nameOf } from "../format";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Problem } from "../ui/layout";
import { Dialog } from "../ui/overlays";

interface DeleteProps {
  readonly rows: readonly CertificateRow[];
  readonly onClose: () => void;
  readonly onDeleted?: () => void;
}

export function DeleteDialog({ rows, onClose, onDeleted }: DeleteProps): VNode {
  const { place, announce } = useSession();
  const [left, setLeft] = useState<readonly { row: CertificateRow; refusal?: string }[]>(rows.map((row) => ({ row })));
  const action = useAction();
  const remove = async (): Promise<void> => {
    const refused = [];
    for (const { row } of left) {
      try {
        await acm(place, "DeleteCertificate", { CertificateArn: row.arn });
      } catch (error) {
        refused.push({ row, refusal: messageOf(error) });
      }
    }
    if (refused.length < left.length) announce(`Deleted ${count(left.length - refused.length, "certificate")}.`);
    if (refused.length > 0) return setLeft(refused);
    onClose();
    onDeleted?.();
  };
  return (
    <Dialog
      title={`Delete ${count(left.length, "certificate")}?`}
      onClose={onClose}
      onSubmit={() => action.run(remove)}
      buttons={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="danger" isBusy={action.isBusy}>
            Delete
          </Button>
        </>
      }
    >
      <p class="muted">The private key goes too, and neither can be restored. Validation records stay in DNS.</p>
      <ul class="stack tight">
        {left.map(({ row, refusal }) => (
          <li key={row.arn} class="stack tight">
            <p>
              <span class="name">{nameOf(row)}</span> <code class="muted">{idOf(row.arn)}</code>
            </p>
            <Problem message={refusal} />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
