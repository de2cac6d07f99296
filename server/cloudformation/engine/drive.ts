import type { Graph } from "../template/graph";

export type Progress = "idle" | "busy" | "done" | "failed";

export interface Driver {
  progress(node: string): Progress;
  /** Puts an idle node to work, or finds that it needs none. */
  begin(node: string): void;
  /** Takes a busy node as far as it can go now. */
  proceed(node: string): void;
  /** Whether the nodes that do not need a failed one still go on. */
  readonly persistent?: boolean;
}

/**
 * Works through a graph in waves: all that is ready begins together, as it would in parallel, and nothing begins until
 * all that it needs is done. Gives `busy` where something has to be waited for.
 */
export function drive(graph: Graph, driver: Driver): Exclude<Progress, "idle"> {
  const states = new Map([...graph.keys()].map((node) => [node, driver.progress(node)]));
  const any = (state: Progress): boolean => [...states.values()].includes(state);
  const having = (state: Progress): string[] => [...graph.keys()].filter((node) => states.get(node) === state);
  const isReady = (node: string): boolean =>
    (graph.get(node) ?? []).every((need) => (states.get(need) ?? "done") === "done");

  let [wave, idle, failed] = [having("busy"), having("idle"), any("failed")];
  do {
    for (const node of wave) {
      if (driver.progress(node) === "busy") driver.proceed(node);
      states.set(node, driver.progress(node));
      failed ||= states.get(node) === "failed";
    }
    if (failed && !driver.persistent) return "failed";
    wave = idle.filter(isReady);
    for (const node of wave) {
      driver.begin(node);
      states.set(node, "busy");
    }
    idle = idle.filter((node) => states.get(node) === "idle");
  } while (wave.length > 0);
  return any("busy") ? "busy" : failed ? "failed" : "done";
}
