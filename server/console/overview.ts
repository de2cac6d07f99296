import { VERSION } from "../../common/version";
import { Certificates } from "../acm/certificates";
import { Authorities } from "../pca/authorities";
import { ownerKey } from "../store/vault";
import type { World } from "../world/world";
import type { Overview, Place, PlaceInUse } from "./api";
import { awaitingMail } from "./certificate-views";
import { ChangeFeed } from "./change-feed";

/** What every page of the console needs: the time, the settings, and where there is something to see. */
export async function overview(world: World): Promise<Overview> {
  const revisions = world.use(ChangeFeed).revisions();
  const stacks = await liveStacks(world);
  const certificates = world
    .use(Certificates)
    .table.all()
    .filter(({ isDeleted }) => !isDeleted);
  const { requestKeys, authorityKeys, exportsPublic } = world.rules;
  return {
    revisions,
    now: world.clock.now(),
    version: VERSION,
    settings: world.settings,
    rules: { requestKeys, authorityKeys, exportsPublic },
    places: tally({ certificates, stacks, authorities: world.use(Authorities).table.all() }),
    awaitedApprovals: certificates.flatMap(awaitingMail).length,
  };
}

async function liveStacks(world: World): Promise<Place[]> {
  if (!world.store.holds("stacks")) return [];
  const { Ledger } = await import("../cloudformation/ledger");
  return world
    .use(Ledger)
    .stacks.all()
    .filter(({ status }) => status !== "DELETE_COMPLETE");
}

type Kind = Exclude<keyof PlaceInUse, keyof Place>;

function tally(things: Record<Kind, readonly Place[]>): PlaceInUse[] {
  const places = new Map<string, Place & Record<Kind, number>>();
  for (const kind of Object.keys(things) as Kind[]) {
    for (const { account, region } of things[kind]) {
      const key = ownerKey({ account, region });
      const place = places.get(key) ?? { account, region, certificates: 0, authorities: 0, stacks: 0 };
      place[kind]++;
      places.set(key, place);
    }
  }
  return [...places.values()].sort((a, b) => ownerKey(a).localeCompare(ownerKey(b)));
}
