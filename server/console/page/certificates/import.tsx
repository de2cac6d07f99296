import type { VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import { decodeText } from "../../../../common/decode-text";
import { acm, blob } from "../backend/aws";
import { count } from "../format";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Facts, Problem } from "../ui/layout";
import { type Step, Wizard } from "../ui/wizard";

const PARTS = [
  { member: "Certificate", label: "Certificate body", hint: "One certificate, in PEM." },
  { member: "PrivateKey", label: "Certificate private key", hint: "In PEM, and not encrypted." },
  { member: "CertificateChain", label: "Certificate chain", hint: "Its issuers, nearest first. None if self-signed." },
] as const;

type Part = (typeof PARTS)[number];

/** The longest chain that ACM takes, saved as UTF-16. */
const MAX_FILE_BYTES = 2 * 2_097_152 + 2;

/** With an ARN, it reimports that certificate. */
export function ImportPage({ arn }: { arn?: string }): VNode {
  const { place, go, announce } = useSession();
  const [at, setAt] = useState(0);
  const [texts, setTexts] = useState({ Certificate: "", PrivateKey: "", CertificateChain: "" });
  const submit = async (): Promise<void> => {
    const given = Object.entries(texts).flatMap(([member, text]) => (text.trim() ? [[member, blob(text.trim())]] : []));
    const input = { ...Object.fromEntries(given), CertificateArn: arn };
    const { CertificateArn } = await acm<{ CertificateArn: string }>(place, "ImportCertificate", input);
    announce(`The certificate was ${arn ? "reimported" : "imported"}.`);
    go("certificates", CertificateArn);
  };
  const steps: Step[] = [
    {
      title: "Select certificate",
      button: "Review and import",
      content: PARTS.map((part) => (
        <PemField
          key={part.member}
          part={part}
          value={texts[part.member]}
          onChange={(text) => setTexts((before) => ({ ...before, [part.member]: text }))}
        />
      )),
    },
    {
      title: "Review",
      button: arn ? "Reimport" : "Import",
      leave: submit,
      content: (
        <Facts
          facts={{
            Replaces: arn && <code>{arn}</code>,
            ...Object.fromEntries(PARTS.map(({ member, label }) => [label, summary(texts[member])])),
            Account: place.account,
            Region: place.region,
          }}
        />
      ),
    },
  ];
  return <Wizard title={arn ? "Reimport certificate" : "Import a certificate"} steps={steps} at={at} onMove={setAt} />;
}

/** Which PEM blocks the text holds, without showing a key. */
function summary(text: string): string {
  if (text.trim() === "") return "None";
  const labels = [...text.matchAll(/-----BEGIN ([A-Z0-9 ]{1,64})-----/g)].map(([, label]) => label);
  return labels.length === 0
    ? "Text without a PEM block"
    : `${count(labels.length, "PEM block")}: ${[...new Set(labels)].join(", ")}`;
}

function PemField({ part, value, onChange }: { part: Part; value: string; onChange: (text: string) => void }): VNode {
  const id = useId();
  const picker = useRef<HTMLInputElement>(null);
  const action = useAction();
  const load = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    // Or choosing the same file again, after it was put right, would do nothing.
    input.value = "";
    if (!file) return;
    if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is larger than anything that ACM imports.`);
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    if (!text.includes("-----BEGIN"))
      throw new Error(`${file.name} is not PEM. Convert DER or PKCS #12 with openssl first.`);
    onChange(text.replace(/\r\n?/g, "\n"));
  };
  return (
    <div class="field">
      <div class="row">
        <label for={id}>{part.label}</label>
        <span class="hint spacer">{part.hint}</span>
        <Button kind="small" onClick={() => picker.current?.click()}>
          Choose a file<span class="unseen"> for the {part.label.toLowerCase()}</span>
        </Button>
        <input
          ref={picker}
          type="file"
          hidden
          onChange={({ currentTarget }) => action.run(() => load(currentTarget))}
        />
      </div>
      <textarea
        id={id}
        rows={5}
        required={part.member !== "CertificateChain"}
        spellcheck={false}
        autocomplete="off"
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      <Problem message={action.error} />
    </div>
  );
}
