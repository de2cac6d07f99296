import type { World } from "../../world/world";
import type { Access } from "../guard";

/** What the control routes may ask of the server that they run in. */
export interface Host {
  readonly world: World;
  readonly access: Access;
  /** Aborted when the server starts to close. */
  readonly closing: AbortSignal;
  /** Whether the server stops as soon as its last user has left. */
  readonly leavesWithLast: boolean;
  stop(): void;
}
