import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CertificateRow } from "../../api";
import { acm } from "../backend/aws";
import { findMailRoutes, type MailRoute } from "../backend/mail-domains";
import { count } from "../format";
import { toggled, useAction, useLoad } from "../hooks";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/form";
import { Await, Problem } from "../ui/layout";
import { Dialog } from "../ui/overlays";

export function describeMailRoute({ name, domain, hasMx }: MailRoute): string {
  return `${name}: mail goes to ${domain}${hasMx ? "" : ", which has no MX record"}`;
}

export function ResendDialog({ row, onClose }: { row: CertificateRow; onClose: () => void }): VNode {
  const { place, overview, announce } = useSession();
  const [chosen, setChosen] = useState(row.awaitingMail);
  const routes = useLoad(() => findMailRoutes(row.awaitingMail), overview.revisions.all);
  const action = useAction();
  const resend = async (): Promise<void> => {
    for (const { name, domain } of await findMailRoutes(chosen)) {
      await acm(place, "ResendValidationEmail", { CertificateArn: row.arn, Domain: name, ValidationDomain: domain });
    }
    announce(`Mail was sent again for ${count(chosen.length, "name")}.`);
    onClose();
  };
  return (
    <Dialog
      title="Resend validation email"
      onClose={onClose}
      onSubmit={() => action.run(resend)}
      buttons={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" disabled={chosen.length === 0} isBusy={action.isBusy}>
            Resend
          </Button>
        </>
      }
    >
      <p class="muted">Each name's mail goes to the nearest domain at or above it that has an MX record.</p>
      <Await of={routes}>
        {(found) =>
          found.map((route) => (
            <Checkbox
              key={route.name}
              label={describeMailRoute(route)}
              checked={chosen.includes(route.name)}
              onChange={() => setChosen(toggled(chosen, route.name))}
            />
          ))
        }
      </Await>
      <Problem message={action.error} />
    </Dialog>
  );
}
