import { printable } from "../../common/text";
import type { Session } from "./backend";
import type { Output } from "./output";

export async function reset({ control, where }: Session): Promise<Output> {
  await control.call("POST", "reset");
  return { json: { reset: true }, text: printable(`Reset the backend ${where}.`) };
}
