import { useEffect, useState } from "preact/hooks";
import type { Overview } from "../../api";
import { pause, Refused, read } from "./control";

/** Lets a burst of changes cost one refresh. */
const REST = 150;
const RETRY_AFTER = 1000;

export interface Feed {
  readonly state: "connecting" | "live" | "lost" | "locked";
  readonly overview?: Overview;
  /** How far the backend's clock is ahead of the browser's. */
  readonly clockLead: number;
}

/** Follows the backend's changes. A new `attempt` starts afresh, as after a sign-in. */
export function useFeed(attempt: number): Feed {
  const [feed, setFeed] = useState<Feed>({ state: "connecting", clockLead: 0 });
  useEffect(() => {
    let following: AbortController | undefined;
    // A browser has six connections to a host for all its tabs, so a hidden tab gives its own up.
    const restart = (): void => {
      following?.abort();
      if (document.hidden && following) return;
      following = new AbortController();
      void follow(following.signal, (change) => setFeed((before) => ({ ...before, ...change })));
    };
    restart();
    document.addEventListener("visibilitychange", restart);
    return () => {
      document.removeEventListener("visibilitychange", restart);
      following?.abort();
    };
  }, [attempt]);
  return feed;
}

async function follow(signal: AbortSignal, update: (change: Partial<Feed>) => void): Promise<void> {
  let since = "";
  do {
    try {
      const overview = await read<Overview>("console/api/overview", { since }, signal);
      since = overview.revisions.all;
      update({ state: "live", overview, clockLead: overview.now - Date.now() });
      await pause(REST);
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof Refused && error.status === 403) return update({ state: "locked" });
      since = "";
      update({ state: "lost" });
      await pause(RETRY_AFTER);
    }
  } while (!signal.aborted && !document.hidden);
}
