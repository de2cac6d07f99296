import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../common/errors";
import { read } from "./backend/control";
import { useSession } from "./session";

export interface Loaded<Data> {
  readonly data?: Data;
  readonly error?: string;
  retry(): void;
}

/** Loads again whenever `revision` changes, and shows the old data meanwhile. */
export function useLoad<Data>(load: () => Promise<Data>, revision: string): Loaded<Data> {
  const [result, setResult] = useState<{ data?: Data; error?: string }>({});
  const [tries, setTries] = useState(0);
  const turns = useRef({ started: 0, shown: 0 }).current;
  useEffect(() => {
    const turn = ++turns.started;
    // Any reply newer than the one shown will do: waiting for the very last could take as long as the changes go on.
    const show = (next: typeof result): void => {
      if (turn < turns.shown) return;
      turns.shown = turn;
      setResult(next);
    };
    load().then(
      (data) => show({ data }),
      (error) => show({ error: messageOf(error) }),
    );
  }, [revision, tries]);
  return { ...result, retry: () => setTries(tries + 1) };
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
