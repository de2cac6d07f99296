import type { Table } from "../store/table";
import type { World } from "./world";

const FORGET = "idempotency:forget";

/** What earlier calls did, for as long as their tokens last. */
export class Idempotency {
  private readonly tokens: Table<{ readonly key: string; readonly value: string }>;

  constructor(private readonly world: World) {
    this.tokens = world.store.table({ name: "idempotencyTokens", key: (row) => row.key });
    world.clock.on(FORGET, (key) => this.tokens.delete(key));
  }

  recall(key: string): string | undefined {
    return this.tokens.get(key)?.value;
  }

  remember(key: string, value: string, milliseconds: number): void {
    this.tokens.put({ key, value });
    this.world.clock.schedule(FORGET, key, this.world.clock.now() + milliseconds);
  }
}
