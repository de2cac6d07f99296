import type { Session } from "./backend";
import type { Output } from "./output";

interface Time {
  readonly now: string;
}

export async function show({ control }: Session): Promise<Output> {
  return told(await control.call<Time>("GET", "clock"));
}

export async function advance({ control }: Session, duration: string): Promise<Output> {
  return told(await control.call<Time>("POST", "clock", { advance: duration }));
}

function told(time: Time): Output {
  return { json: time, text: time.now };
}
