import type { Finding } from "../../common/findings";

type Listener = (operation: string, finding: Finding) => void;

/** What would help whoever made a call, but has no place in AWS's reply. Nothing is kept: a hint is heard, or lost. */
export class Hints {
  private readonly listeners = new Set<Listener>();

  give(operation: string, finding: Finding | undefined): void {
    if (finding) for (const listener of this.listeners) listener(operation, finding);
  }

  /** Until the returned function is called. */
  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}
