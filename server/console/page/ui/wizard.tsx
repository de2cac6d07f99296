import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { Button } from "./button";
import { Form } from "./form";
import { Icon } from "./icon";
import { Page, Problem } from "./layout";

export interface Step {
  readonly title: string;
  readonly content: ComponentChildren;
  /** The words on the button that leads on. */
  readonly button: string;
  /** If it throws, the wizard shows why and stays. */
  readonly leave?: () => unknown;
  /** Whether the deed is done by this step, so that there is no way back. */
  readonly isAfterward?: boolean;
}

interface WizardProps {
  readonly title: string;
  readonly steps: readonly Step[];
  readonly at: number;
  /** With -1 when the user goes back from the first step, if `hasWayIn`. */
  readonly onMove: (at: number) => void;
  readonly hasWayIn?: boolean;
}

export function Wizard({ title, steps, at, onMove, hasWayIn }: WizardProps): VNode {
  const { link, go } = useSession();
  const action = useAction();
  const body = useRef<HTMLDivElement>(null);
  const step = steps[at] as Step;
  useLayoutEffect(() => {
    action.clear();
    const field = step.isAfterward ? undefined : body.current?.querySelector<HTMLElement>(FIRST_FIELD);
    (field ?? body.current?.querySelector("h2"))?.focus();
  }, [at]);
  const advance = async (): Promise<void> => {
    await step.leave?.();
    if (at < steps.length - 1) onMove(at + 1);
  };
  return (
    <Page title={title} parent={{ title: "Certificates", href: link("certificates") }}>
      <div class="wizard">
        <ol class="steps" aria-label="Steps">
          {steps.map((each, index) => (
            <li key={each.title} aria-current={index === at ? "step" : undefined} class={index < at ? "done" : ""}>
              <span class="step-mark">{index < at ? <Icon name="check" /> : index + 1}</span>
              {each.title}
            </li>
          ))}
        </ol>
        <div class="sheet" ref={body}>
          <Form onSubmit={() => action.run(advance)}>
            <h2 tabIndex={-1}>
              Step {at + 1}: {step.title}
            </h2>
            <div class="stack" key={at}>
              {step.content}
            </div>
            <Problem message={action.error} />
            <footer class="row end">
              {!step.isAfterward && (
                <Button kind="quiet" onClick={() => go("certificates")}>
                  Cancel
                </Button>
              )}
              {!step.isAfterward && (at > 0 || hasWayIn) && <Button onClick={() => onMove(at - 1)}>Previous</Button>}
              <Button kind="primary" isBusy={action.isBusy}>
                {step.button}
              </Button>
            </footer>
          </Form>
        </div>
      </div>
    </Page>
  );
}

const FIRST_FIELD = "input[type=text], input:checked, textarea, select";
