import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { canonicalName, DOMAIN_PATTERN } from "../../../../common/domain-names";
import { Button } from "../ui/button";
import { focusInputSoon, TextField } from "../ui/form";

const MAX_NAME = 253;

/** The distinct names in the fields. A field may hold several, as when a list was pasted. */
export function namesIn(fields: readonly string[]): string[] {
  return [...new Set(fields.flatMap((field) => field.split(/[\s,;]+/).filter(Boolean)).map(canonicalName))];
}

/** ACM would refuse the same, but only at the last step, and without saying which name. */
export function checkNames(names: readonly string[]): void {
  if (names.length === 0) throw new Error("Enter at least one domain name.");
  const bad = names.find((name) => name.length > MAX_NAME || !new RegExp(`^${DOMAIN_PATTERN}$`).test(name));
  if (bad === undefined) return;
  const advice = /\P{ASCII}/u.test(bad) ? "Write it in Punycode (xn--…)." : "Write it as example.com or *.example.com.";
  throw new Error(`"${bad.slice(0, MAX_NAME)}" is not a domain name that ACM takes. ${advice}`);
}

export function NameFields({
  fields,
  onChange,
}: {
  fields: readonly string[];
  onChange: (fields: string[]) => void;
}): VNode {
  const rows = useRef<HTMLDivElement>(null);
  const resize = (next: string[]): void => {
    onChange(next);
    focusInputSoon(rows.current);
  };
  return (
    <>
      <p class="muted">
        The first is the certificate's common name. A wildcard, such as *.example.com, covers one label and not the
        domain itself.
      </p>
      <div class="stack tight" ref={rows}>
        {fields.map((field, index) => (
          <div class="row fields" key={index}>
            <TextField
              label={index === 0 ? "Domain name" : `Additional name ${index}`}
              placeholder={index === 0 ? "example.com" : "*.example.com"}
              value={field}
              onChange={(text) => onChange(fields.with(index, text))}
            />
            {index > 0 && (
              <Button
                kind="quiet"
                icon="close"
                label={`Remove name ${index}`}
                onClick={() => resize(fields.toSpliced(index, 1))}
              />
            )}
          </div>
        ))}
      </div>
      <div>
        <Button icon="plus" onClick={() => resize([...fields, ""])}>
          Add more names
        </Button>
      </div>
    </>
  );
}
