import { createHash } from "node:crypto";
import type { Router } from "express";
import { SECOND } from "../../../common/duration";
import { VERSION } from "../../../common/version";
import { parameterOf, requiredParameter } from "./bodies";
import type { Host } from "./host";

const LONGEST_WAIT = 20 * SECOND;

/** The server itself: its health, its life, and waiting for changes. */
export function serverRoutes(router: Router, { world, closing, leavesWithLast, stop }: Host): void {
  router.get("/health", (_request, response) => {
    response.json({ status: "ok", version: VERSION, pid: process.pid, settings: world.settings });
  });

  router.post("/reset", async (_request, response) => {
    await world.reset();
    response.json({});
  });

  router.post("/stop", (_request, response) => {
    response.once("close", stop).json({});
  });

  /** The process id of each holder. */
  const leases = new Map<object, number>();
  router.get("/leases", (_request, response) => {
    response.json({ holders: [...leases.values()], leavesWithLast });
  });

  // The reply never ends: the client holds it open for as long as it needs the server.
  router.get("/lease", (request, response) => {
    if (closing.aborted) return void response.destroy();
    leases.set(response, Number(parameterOf(request, "pid") ?? 0));
    response.once("close", () => leases.delete(response));
    const end = (): void => void response.destroy();
    closing.addEventListener("abort", end);
    response.once("close", () => closing.removeEventListener("abort", end)).flushHeaders();
  });

  router.get("/wait", (request, response) => {
    const [subject, since] = [requiredParameter(request, "subject"), parameterOf(request, "since")];
    const revision = (): string =>
      createHash("sha256")
        .update(JSON.stringify(world.store.rowsKeyed(subject)))
        .digest("hex")
        .slice(0, 16);
    const answer = (): void => void (response.headersSent || response.json({ revision: revision() }));
    if (revision() !== since) return answer();
    const timeout = setTimeout(answer, LONGEST_WAIT);
    const stopListening = world.store.onCommit((changes) => changes.some(([, key]) => key === subject) && answer());
    closing.addEventListener("abort", answer);
    response.once("close", () => {
      clearTimeout(timeout);
      stopListening();
      closing.removeEventListener("abort", answer);
    });
  });
}
