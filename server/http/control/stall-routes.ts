import type { Router } from "express";
import type { Stall } from "../../../common/control-client";
import { SECOND } from "../../../common/duration";
import { explain } from "../../explain";
import { parameterOf } from "./bodies";
import type { Host } from "./host";

const STILL_FOR = 3 * SECOND;
/** Of a certificate, or of a stack. */
const WAITING_STATUS = /^PENDING_VALIDATION$|_IN_PROGRESS$/;

/** Tells whoever is listening why something that has just been asked for stands still. */
export function stallRoutes(router: Router, { world, closing }: Host): void {
  // The reply never ends, and has one line of JSON for each stall.
  router.get("/stalls", (request, response) => {
    const timeouts = new Map<string, NodeJS.Timeout>();
    const report = async (subject: string): Promise<void> => {
      timeouts.delete(subject);
      const rows = world.store.rowsKeyed(subject) as { status?: string }[];
      if (!rows.some((row) => WAITING_STATUS.test(row?.status ?? ""))) return;
      const stall: Stall = { subject, findings: (await explain(world, subject)) ?? [] };
      if (stall.findings.length > 0) response.write(`${JSON.stringify(stall)}\n`);
    };
    const watch = (subject: string): void => {
      if (!subject.startsWith("arn:")) return;
      clearTimeout(timeouts.get(subject));
      timeouts.set(
        subject,
        setTimeout(() => report(subject).catch(world.report), STILL_FOR),
      );
    };
    for (const subject of parameterOf(request, "subjects")?.split(" ") ?? []) watch(subject);
    const stopListening = world.store.onCommit((changes) => {
      for (const [, key] of changes) watch(key);
    });
    const end = (): void => void response.destroy();
    closing.addEventListener("abort", end);
    response.once("close", () => {
      closing.removeEventListener("abort", end);
      stopListening();
      for (const timeout of timeouts.values()) clearTimeout(timeout);
    });
    if (closing.aborted) end();
    else response.flushHeaders();
  });
}
