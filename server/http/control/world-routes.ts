import type { Router } from "express";
import { parseDuration } from "../../../common/duration";
import { list, required, string, structure } from "../../aws/shapes";
import { ensureGivenZone } from "../../route53/given-zones";
import { OutsideDns } from "../../world/dns/outside-dns";
import { DnsData } from "../../world/dns/zones";
import { Events } from "../../world/events";
import { Quotas } from "../../world/quotas";
import { bodyOf, parameterOf } from "./bodies";
import type { Host } from "./host";

const text = required(string({ min: 1, max: 2048 }));

/** The simulated world: its clock, DNS, events and quotas. */
export function worldRoutes(router: Router, { world }: Host): void {
  const { store, clock } = world;
  const time = (): { now: string } => ({ now: new Date(clock.now()).toISOString() });

  router
    .route("/clock")
    .get((_request, response) => void response.json(time()))
    .post(async (request, response) => {
      await clock.advance(parseDuration(bodyOf(request, structure({ advance: text })).advance));
      response.json(time());
    });

  const outside = world.use(OutsideDns);
  router.get("/dns", (_request, response) => void response.json({ records: world.use(DnsData).outside.all() }));
  router
    .route("/dns/:name/:type")
    .get(({ params }, response) => void response.json({ values: outside.get(params.name, params.type) }))
    .put(async (request, response) => {
      const { values } = bodyOf(request, structure({ values: required(list(string())) }));
      await store.transact(() => outside.put(request.params.name, request.params.type, values));
      response.json({ values });
    })
    .delete(async ({ params }, response) => {
      await store.transact(() => outside.put(params.name, params.type, []));
      response.json({ values: [] });
    });

  router.put("/zones", async (request, response) => {
    const body = bodyOf(
      request,
      structure({ zones: required(list(text, { max: 500 })), account: string({ pattern: "\\d{12}" }) }),
    );
    const zones = await store.transact(() =>
      body.zones.map((zone) => ensureGivenZone(world, body.account ?? world.settings.account, zone)),
    );
    response.json({ zones: zones.map(({ id, name }) => ({ id, name })) });
  });

  router.get("/events", (request, response) => {
    response.json({ events: world.use(Events).list(parameterOf(request, "resource")) });
  });

  const quotas = world.use(Quotas);
  router
    .route("/quotas")
    .get((_request, response) => void response.json(quotas.get()))
    .put(async (request, response) => {
      bodyOf(request, structure({}));
      await store.transact(() => quotas.change(request.body ?? {}));
      response.json(quotas.get());
    });
}
