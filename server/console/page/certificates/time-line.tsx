import type { VNode } from "preact";
import { SECOND } from "../../../../common/duration";
import type { CertificateStory, Milestone } from "../../api";
import { read } from "../backend/control";
import { formatDay } from "../format";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { advanceClock } from "../shell/clock";
import { Button } from "../ui/button";
import { Card, Problem } from "../ui/layout";
import { Moment } from "../ui/status";

export function TimeLine({ story }: { story: CertificateStory }): VNode {
  const session = useSession();
  const action = useAction();
  const jump = async (time: number): Promise<void> => {
    // The page's idea of the time may be a little behind, and a second click must not add a second leap.
    const { now } = await read<{ now: string }>("clock");
    await advanceClock(session, `${Math.max(0, Math.ceil((time - Date.parse(now)) / SECOND))}s`);
  };
  const entry = ({ at, title, note, tone, isAhead }: Milestone): VNode => (
    <li key={`${title} ${at}`} class={isAhead ? "ahead" : tone}>
      <div class="row">
        <strong>{title}</strong>
        <span class="spacer" />
        {isAhead && at !== undefined && (
          <Button kind="small" icon="forward" label={`Jump to: ${title}`} onClick={() => action.run(() => jump(at))}>
            Jump
          </Button>
        )}
      </div>
      {at !== undefined && <Moment time={at} />}
      {note && <p class="muted">{note}</p>}
    </li>
  );
  return (
    <Card title="Time line">
      <Validity story={story} />
      <ol class="trail milestones">{story.milestones.map(entry)}</ol>
      <Problem message={action.error} />
    </Card>
  );
}

/** How much of the present certificate's life has passed, and where renewal starts. */
function Validity({ story: { status, madeAt, renewsFrom, notAfter } }: { story: CertificateStory }): VNode | null {
  const { now } = useSession();
  if (status !== "ISSUED" || madeAt === undefined || notAfter === undefined) return null;
  const share = (time: number): string =>
    `${Math.min(100, Math.max(0, (100 * (time - madeAt)) / (notAfter - madeAt)))}%`;
  return (
    <div class="validity" aria-hidden="true">
      <div class="track">
        {renewsFrom !== undefined && <span class="window" style={{ left: share(renewsFrom) }} title="Renewal window" />}
        <span class="elapsed" style={{ width: share(now()) }} />
      </div>
      <div class="row hint">
        {formatDay(madeAt)}
        <span class="spacer" />
        {formatDay(notAfter)}
      </div>
    </div>
  );
}
