import { setTimeout as sleep } from "node:timers/promises";
import { lockHolder } from "../../common/directory-lock";
import { SECOND } from "../../common/duration";
import { UserError } from "../../common/errors";
import { type ControlFlags, dataDirectoryOf, findRunning } from "./backend";
import type { Output } from "./output";

const PATIENCE = 30 * SECOND;
const POLL_INTERVAL = 10;

export async function stop(flags: ControlFlags): Promise<Output> {
  const backend = await findRunning(flags);
  if (!backend) return { json: { stopped: false }, text: "No backend is running." };
  const { control, endpoint } = backend;
  const { pid } = await control.health();
  await control.call("POST", "stop");
  // Whoever runs next expects the port and the directory to be free.
  const isRunning = async (): Promise<boolean> =>
    lockHolder(dataDirectoryOf(flags))?.endpoint === endpoint || control.health().then(Boolean, () => false);
  for (const deadline = Date.now() + PATIENCE; await isRunning(); await sleep(POLL_INTERVAL)) {
    if (Date.now() > deadline)
      throw new UserError(`The backend at ${endpoint} (process ${pid}) has not stopped after 30 s.`);
  }
  return { json: { stopped: true }, text: `Stopped the backend at ${endpoint}.` };
}
