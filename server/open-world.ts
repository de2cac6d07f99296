import { randomBytes } from "node:crypto";
import { UserError } from "../common/errors";
import { KeyUse } from "./acm/key-use";
import { Lifecycle } from "./acm/lifecycle/lifecycle";
import { AwsError } from "./aws/errors";
import { Trail } from "./cloudtrail/trail";
import type { Configuration } from "./configuration";
import { Changes } from "./route53/changes";
import { ensureGivenZone } from "./route53/given-zones";
import { Store } from "./store/store";
import { MASTER_KEY_BYTES } from "./store/vault";
import { Idempotency } from "./world/idempotency";
import { type Part, World } from "./world/world";

export interface OpenWorld {
  readonly world: World;
  /** Tells other processes where the server on this data directory answers. */
  announce(endpoint: string): void;
  close(): Promise<void>;
}

/** Loads or makes the state, and sets it going. */
export async function openWorld({ dataDir, settings, zones }: Configuration): Promise<OpenWorld> {
  const directory = dataDir ? await (await import("./store/data-directory")).openDataDirectory(dataDir) : undefined;
  const world = new World(
    directory?.store ?? new Store(),
    directory?.masterKey ?? randomBytes(MASTER_KEY_BYTES),
    settings,
    logFault,
  );
  const close = async (): Promise<void> => {
    world.clock.stop();
    // The history is not worth a failure to stop.
    if (directory)
      await world
        .use(Trail)
        .keep()
        .catch(() => {});
    await world.store.close().finally(() => directory?.lock.release());
  };
  try {
    await start(world, zones);
  } catch (error) {
    await close();
    throw error instanceof AwsError ? new UserError(error.message) : error;
  }
  return { world, announce: (endpoint) => directory?.lock.announce(endpoint), close };
}

async function start(world: World, zones: readonly string[]): Promise<void> {
  if (world.settings.enforceIam) (await import("./iam/enforce")).enforceIam(world);
  world.use(Trail);
  world.use(KeyUse);
  // These handle timers, so they must exist before the clock runs.
  for (const part of [Lifecycle, Idempotency, Changes] as Part<unknown>[]) world.use(part);
  // So do these, which are loaded only where something stored may need them.
  if (world.store.holds("timers")) world.use((await import("./users/users")).CertificateUsers);
  const engine = world.store.holds("stacks") && world.use((await import("./cloudformation/engine/engine")).Engine);
  world.clock.start();
  const makeZones = (): void => {
    for (const zone of zones) ensureGivenZone(world, world.settings.account, zone);
  };
  world.onReset(makeZones);
  await world.store.transact(() => {
    makeZones();
    world.use(Lifecycle).resume();
    if (engine) engine.resume();
  });
}

function logFault(error: unknown): void {
  process.stderr.write(`localacm: internal error: ${error instanceof Error ? error.stack : error}\n`);
}
