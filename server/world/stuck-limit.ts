import type { World } from "./world";

/** `--fail-stuck` for the waits that the backend does itself: its own flag, or that of a `run` that is using it. */
export class StuckLimit {
  private readonly held = new Set<{ readonly milliseconds: number }>();

  constructor(private readonly world: World) {}

  /** In milliseconds of real time. Absent where nobody has set one. */
  get current(): number | undefined {
    const limits = [this.world.settings.failStuck ?? [], ...[...this.held].map((each) => each.milliseconds)].flat();
    return limits.length > 0 ? Math.min(...limits) : undefined;
  }

  /** Sets a limit until the returned function is called. */
  hold(milliseconds: number): () => void {
    const limit = { milliseconds };
    this.held.add(limit);
    return () => this.held.delete(limit);
  }
}
