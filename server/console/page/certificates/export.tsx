import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CertificateRow } from "../../api";
import { acm, blob } from "../backend/aws";
import { saveFile } from "../files";
import { nameOf } from "../format";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { Button, CopyButton } from "../ui/button";
import { TextField } from "../ui/form";
import { Problem } from "../ui/layout";
import { Dialog } from "../ui/overlays";

const PARTS = [
  { member: "Certificate", title: "Certificate body", file: "certificate.pem" },
  { member: "CertificateChain", title: "Certificate chain", file: "certificate_chain.pem" },
  { member: "PrivateKey", title: "Certificate private key", file: "private_key.pem" },
] as const;

type Exported = Record<(typeof PARTS)[number]["member"], string>;

export function ExportDialog({ row, onClose }: { row: CertificateRow; onClose: () => void }): VNode {
  const { place } = useSession();
  const [passphrase, setPassphrase] = useState("");
  const [confirmation, setConfirmation] = useState("");
  const [exported, setExported] = useState<Exported>();
  const action = useAction();
  const title = `Export ${nameOf(row)}`;
  const generate = async (): Promise<void> => {
    if (passphrase !== confirmation) throw new Error("The two passphrases differ.");
    setExported(
      await acm<Exported>(place, "ExportCertificate", { CertificateArn: row.arn, Passphrase: blob(passphrase) }),
    );
  };
  if (exported) {
    return (
      <Dialog title={title} onClose={onClose} onSubmit={onClose} buttons={<Button kind="primary">Done</Button>}>
        {PARTS.map(({ member, title: part, file }) => (
          <section key={member} class="stack tight" aria-label={part}>
            <div class="row">
              <h3>{part}</h3>
              <span class="spacer" />
              <CopyButton text={exported[member]} what={`the ${part.toLowerCase()}`} />
              <Button kind="small" icon="download" onClick={() => saveFile(file, exported[member])}>
                Export to a file
              </Button>
            </div>
            <textarea readOnly rows={5} aria-label={`${part} in PEM`} value={exported[member]} />
          </section>
        ))}
      </Dialog>
    );
  }
  return (
    <Dialog
      title={title}
      onClose={onClose}
      onSubmit={() => action.run(generate)}
      buttons={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" isBusy={action.isBusy}>
            Generate PEM Encoding
          </Button>
        </>
      }
    >
      <TextField
        label="Passphrase"
        type="password"
        hint="It encrypts the private key. From 4 to 128 ASCII characters, without #, $ or %."
        required
        value={passphrase}
        onChange={setPassphrase}
      />
      <TextField label="Confirm passphrase" type="password" required value={confirmation} onChange={setConfirmation} />
      <Problem message={action.error} />
    </Dialog>
  );
}
