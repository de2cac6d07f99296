import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../common/errors";
import { pause, read } from "./backend/control";
import { useSession } from "./session";

const LONGEST_REST = 3000;

export interface Loaded<Data> {
  readonly data?: Data;
  readonly error?: string;
  retry(): void;
}

/** Loads again whenever `revision` changes, one load at a time, and shows the old data meanwhile. */
export function useLoad<Data>(load: () => Promise<Data>, revision: string): Loaded<Data> {
  const [result, setResult] = useState<{ data?: Data; error?: string }>({});
  const state = useRef({ load, isLoading: false, isStale: false }).current;
  state.load = load;
  const refresh = async (): Promise<void> => {
    state.isStale = true;
    if (state.isLoading) return;
    state.isLoading = true;
    while (state.isStale) {
      state.isStale = false;
      const startedAt = performance.now();
      await state.load().then(
        (data) => setResult({ data }),
        (error) => setResult({ error: messageOf(error) }),
      );
      // However long a list is, a page that watches a deployment leaves it most of the backend's time.
      await pause(Math.min(2 * (performance.now() - startedAt), LONGEST_REST));
    }
    state.isLoading = false;
  };
  useEffect(() => {
    void refresh();
    return () => {
      state.isStale = false;
    };
  }, [revision]);
  return { ...result, retry: refresh };
}

/** A control route's reply, kept up to date. */
export function useLive<Data>(route: string, query: object = {}): Loaded<Data> {
  const { overview } = useSession();
  return useLoad(() => read<Data>(route, query), `${overview.revisions.all} ${route} ${JSON.stringify(query)}`);
}

export interface Action {
  readonly isBusy: boolean;
  readonly error?: string;
  /** Does nothing while an earlier run is under way, so that a double click acts once. */
  run(work: () => unknown): Promise<void>;
  clear(): void;
}

export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });
  const isRunning = useRef(false);
  const run = async (work: () => unknown): Promise<void> => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    try {
      await work();
      setState({ isBusy: false });
    } catch (error) {
      setState({ isBusy: false, error: messageOf(error) });
    } finally {
      isRunning.current = false;
    }
  };
  return { ...state, run, clear: () => setState({ isBusy: isRunning.current }) };
}

/** The same list with the item added, or taken out if it was there. */
export function toggled<Item>(items: readonly Item[], item: Item): Item[] {
  return items.includes(item) ? items.filter((other) => other !== item) : [...items, item];
}
