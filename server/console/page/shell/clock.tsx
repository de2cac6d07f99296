import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { SECOND } from "../../../../common/duration";
import { post } from "../backend/control";
import { formatTime } from "../format";
import { useAction } from "../hooks";
import { type Session, useSession } from "../session";
import { Button } from "../ui/button";
import { Form, TextField } from "../ui/form";
import { Problem } from "../ui/layout";
import { Popover } from "../ui/overlays";

const LEAPS = { "1h": "1 hour", "1d": "1 day", "72h": "72 hours", "30d": "30 days" };

export async function advanceClock({ announce }: Session, advance: string): Promise<void> {
  const { now } = await post<{ now: string }>("clock", { advance });
  announce(`The clock now reads ${formatTime(Date.parse(now))}.`);
}

export function ClockControl(): VNode {
  return (
    <Popover label="Clock" icon="clock" text={<Ticking />}>
      {() => <AdvanceForm />}
    </Popover>
  );
}

function Ticking(): VNode {
  const [, setTick] = useState(0);
  useEffect(() => {
    const ticking = setInterval(() => setTick(Date.now()), SECOND);
    return () => clearInterval(ticking);
  }, []);
  return <time class="figures">{formatTime(useSession().now())}</time>;
}

function AdvanceForm(): VNode {
  const session = useSession();
  const [duration, setDuration] = useState("");
  const action = useAction();
  const advance = (by: string): Promise<void> => action.run(() => advanceClock(session, by));
  return (
    <Form onSubmit={() => advance(duration.replaceAll(" ", ""))}>
      <div>
        <h2>Move the clock forward</h2>
        <p class="hint">All that falls due happens, in every account and region. Only a reset puts the clock back.</p>
      </div>
      <div class="row">
        {Object.entries(LEAPS).map(([by, text]) => (
          <Button key={by} kind="small" onClick={() => advance(by)}>
            +{text}
          </Button>
        ))}
      </div>
      <div class="row fields">
        <TextField label="Duration" placeholder="90m, 12h, 153d" required value={duration} onChange={setDuration} />
        <Button kind="primary" isBusy={action.isBusy}>
          Advance
        </Button>
      </div>
      <Problem message={action.error} />
    </Form>
  );
}
