import { randomUUID } from "node:crypto";
import type { AwsEvent } from "../helper-types";
import { sortable, type Table } from "../store/table";
import type { World } from "./world";

const MAX_EVENTS = 20_000;

/** The latest EventBridge and Health events of all accounts. */
export class Events {
  private readonly events: Table<{ readonly sequence: number; readonly event: AwsEvent }>;

  constructor(private readonly world: World) {
    this.events = world.store.table({
      name: "events",
      key: (row) => sortable(row.sequence),
      indexes: { all: () => "", resource: (row) => row.event.resources },
    });
  }

  publish(content: Omit<AwsEvent, "version" | "id" | "time">): void {
    const event: AwsEvent = { version: "0", id: randomUUID(), time: isoSeconds(this.world.clock.now()), ...content };
    this.events.put({ sequence: this.world.nextSequence(), event });
    if (this.events.size > MAX_EVENTS) this.events.delete(sortable(this.events.first("all", "")?.sequence ?? 0));
  }

  /** Oldest first. */
  list(resource?: string): AwsEvent[] {
    return (resource ? this.events.find("resource", resource) : this.events.find("all", "")).map((row) => row.event);
  }
}

export function isoSeconds(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19)}Z`;
}
