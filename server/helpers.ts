import type { ControlClient } from "../common/control-client";
import { parseDuration } from "../common/duration";
import type { AwsEvent, Helpers, MailMessage } from "./helper-types";
import type { Clock } from "./world/clock";

/** They go through the control routes, so that both check and do exactly the same. */
export function helpersOf(control: ControlClient, clock: Clock): Helpers {
  const now = (): Date => new Date(clock.now());
  const send = async (method: string, route: string, body?: unknown): Promise<void> => {
    await control.call(method, route, body);
  };
  return {
    clock: { now, advance: async (duration) => clock.advance(parseDuration(duration)).then(now) },
    dns: {
      set: (name, type, values) => control.setRecord(name, type, [values].flat()),
      delete: (name, type) => control.setRecord(name, type, []),
      resolve: async (name, type) => (await control.resolve(name, type)).values,
    },
    mail: {
      list: async () => (await control.call<{ messages: MailMessage[] }>("GET", "mail")).messages,
      approve: (id) => send("POST", `mail/${encodeURIComponent(id)}/approve`),
    },
    usage: {
      attach: (certificateArn, resourceArn) => send("PUT", "usage", { certificateArn, resourceArn }),
      release: (certificateArn, resourceArn) => send("DELETE", "usage", { certificateArn, resourceArn }),
    },
    faults: { add: (fault) => send("POST", "faults", fault), clear: () => send("DELETE", "faults") },
    explain: (subject) => control.explain(subject),
    events: async (resource = "") =>
      (await control.call<{ events: AwsEvent[] }>("GET", `events?${new URLSearchParams({ resource })}`)).events,
    reset: () => send("POST", "reset"),
  };
}
