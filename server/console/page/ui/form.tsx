import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

export function Form({ onSubmit, children }: { onSubmit: () => void; children: ComponentChildren }): VNode {
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return (
    <form class="stack" onSubmit={submit}>
      {children}
    </form>
  );
}

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly hint?: string;
  readonly isLabelHidden?: boolean;
}

interface TextFieldProps extends FieldProps {
  readonly type?: "text" | "password";
  readonly placeholder?: string;
  readonly required?: boolean;
  readonly pattern?: string;
  readonly suggestions?: readonly string[];
}

export function TextField({ value, onChange, type = "text", suggestions, ...props }: TextFieldProps): VNode {
  const id = useId();
  const { label, hint, isLabelHidden, ...attributes } = props;
  return (
    <Labelled {...{ id, label, hint, isLabelHidden }}>
      <input
        {...attributes}
        {...(type === "text" ? { type, list: suggestions && `${id}-list` } : { type })}
        id={id}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
        aria-describedby={hint && `${id}-hint`}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
      />
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </Labelled>
  );
}

export interface Option {
  readonly value: string;
  readonly text?: string;
  readonly disabled?: boolean;
}

export function SelectField({
  value,
  onChange,
  options,
  ...props
}: FieldProps & { options: readonly Option[] }): VNode {
  const id = useId();
  return (
    <Labelled id={id} {...props}>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled}>
            {option.text ?? option.value}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

type LabelledProps = Omit<FieldProps, "value" | "onChange"> & { id: string; children: ComponentChildren };

function Labelled({ id, label, hint, isLabelHidden, children }: LabelledProps): VNode {
  return (
    <div class="field">
      <label for={id} class={isLabelHidden ? "unseen" : undefined}>
        {label}
      </label>
      {children}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

interface CheckboxProps {
  readonly label: string;
  readonly checked: boolean;
  readonly onChange: () => void;
  readonly isLabelHidden?: boolean;
}

export function Checkbox({ label, checked, onChange, isLabelHidden }: CheckboxProps): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={checked} onChange={onChange} />
      <span class={isLabelHidden ? "unseen" : undefined}>{label}</span>
    </label>
  );
}

interface ChoicesProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  readonly choices: readonly { readonly value: Value; readonly title: string; readonly text: string }[];
}

export function Choices<Value extends string>({ label, value, onChange, choices }: ChoicesProps<Value>): VNode {
  const name = useId();
  return (
    <fieldset class="choices" aria-label={label}>
      {choices.map((choice) => (
        <label key={choice.value}>
          <input type="radio" name={name} checked={choice.value === value} onChange={() => onChange(choice.value)} />
          <span>
            <strong>{choice.title}</strong> <span class="muted">{choice.text}</span>
          </span>
        </label>
      ))}
    </fieldset>
  );
}

/** After a row was added to a form, or taken from it: puts the cursor in one of its inputs, counted from the end. */
export function focusInputSoon(container: HTMLElement | null, fromEnd = 1): void {
  setTimeout(() => [...(container?.querySelectorAll("input") ?? [])].at(-fromEnd)?.focus());
}
