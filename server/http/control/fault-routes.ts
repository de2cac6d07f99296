import type { Router } from "express";
import { canonicalName } from "../../../common/domain-names";
import { UserError } from "../../../common/errors";
import { quote } from "../../../common/text";
import { FAILURE_REASONS } from "../../acm/certificate";
import { Faults } from "../../aws/faults";
import { findOperation } from "../../aws/invoke";
import { integer, oneOf, required, string, structure } from "../../aws/shapes";
import { SERVICES } from "../services";
import { bodyOf } from "./bodies";
import type { Host } from "./host";

const callFault = structure({
  action: required(string({ max: 200, pattern: "[a-z0-9-]+:(\\*|\\w+)" })),
  error: required(string({ max: 200, pattern: "[\\w.]+" })),
  message: string({ max: 2000 }),
  times: integer({ min: 1 }),
});

const domainFault = structure({
  domain: required(string({ min: 1, max: 254 })),
  failureReason: required(oneOf(FAILURE_REASONS)),
});

export function faultRoutes(router: Router, { world }: Host): void {
  const faults = world.use(Faults);
  router
    .route("/faults")
    .get((_request, response) => void response.json({ faults: faults.list() }))
    .post(async (request, response) => {
      if (request.body?.domain === undefined) {
        const fault = bodyOf(request, callFault);
        await checkAction(fault.action);
        faults.add(fault);
      } else {
        const { domain, failureReason } = bodyOf(request, domainFault);
        faults.add({ domain: canonicalName(domain), failureReason });
      }
      response.json({ faults: faults.list() });
    })
    .delete(async (_request, response) => {
      await world.store.transact(() => faults.clear());
      response.json({ faults: [] });
    });
}

/** A misspelt action would never strike, and the test that set it would pass for no reason. */
async function checkAction(action: string): Promise<void> {
  const [name, operation = ""] = action.split(":");
  const service = await SERVICES.find((entry) => entry.name === name)?.load();
  if (!service)
    throw new UserError(
      `${quote(name)} is not one of the services: ${SERVICES.map((entry) => entry.name).join(", ")}.`,
    );
  if (operation !== "*") findOperation(service, operation);
}
