import type { Router } from "express";
import { parseDuration } from "../../../common/duration";
import { StallWatch } from "../../explain/stalls";
import { StuckLimit } from "../../world/stuck-limit";
import { parameterOf } from "./bodies";
import type { Host } from "./host";

/** Tells whoever is listening why something that has just been asked for stands still. */
export function stallRoutes(router: Router, { world, closing }: Host): void {
  // The reply never ends, and has one line of JSON for each stall.
  router.get("/stalls", (request, response) => {
    // A listener's own `--fail-stuck` holds for the stacks that move while it listens.
    const failStuck = parameterOf(request, "failStuck");
    const lift = failStuck ? world.use(StuckLimit).hold(parseDuration(failStuck)) : undefined;
    const stalls = new StallWatch(world, (stall) => response.write(`${JSON.stringify(stall)}\n`));
    for (const subject of parameterOf(request, "subjects")?.split(" ") ?? []) stalls.watch(subject);
    const end = (): void => void response.destroy();
    closing.addEventListener("abort", end);
    response.once("close", () => {
      closing.removeEventListener("abort", end);
      stalls.close();
      lift?.();
    });
    if (closing.aborted) end();
    else response.flushHeaders();
  });
}
