import express, { type Request, type Router } from "express";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { Certificates } from "../acm/certificates";
import { notFound, parameterOf, requiredParameter } from "../http/control/bodies";
import type { Host } from "../http/control/host";
import { ownerKey } from "../store/vault";
import { Events } from "../world/events";
import type { Place } from "./api";
import { assetRoutes } from "./assets";
import { certificateRow, certificateStory } from "./certificate-views";
import { ChangeFeed } from "./change-feed";
import { consoleMailDomain } from "./mail-domain";
import { overview } from "./overview";

const MAX_NAME = 254;

/** The web console, and what it reads that AWS's API does not tell. It changes things through that API alone. */
export function consoleRouter({ world, closing }: Host): Router {
  const router = express.Router();
  const certificates = world.use(Certificates);
  assetRoutes(router);

  router.get("/api/overview", async (request, response) => {
    const gone = new AbortController();
    response.once("close", () => gone.abort());
    await world.use(ChangeFeed).changed(parameterOf(request, "since"), [closing, gone.signal]);
    if (!gone.signal.aborted) response.json(await overview(world));
  });

  router.get("/api/certificates", (request, response) => {
    const held = certificates.table.find("owner", ownerKey(placeOf(request))).filter(({ isDeleted }) => !isDeleted);
    response.json(held.reverse().map((certificate) => certificateRow(world, certificate)));
  });

  router.get("/api/certificate", (request, response) => {
    const arn = requiredParameter(request, "arn");
    const certificate = certificates.get(arn);
    if (!certificate) throw notFound(`There is no certificate ${quote(arn, 200)}.`);
    response.json(certificateStory(world, certificate));
  });

  router.get("/api/mail-domain", (request, response) => {
    const name = requiredParameter(request, "name");
    if (name.length > MAX_NAME) throw new UserError(`${quote(name, 100)} is too long for a domain name.`);
    response.json(consoleMailDomain(world, name));
  });

  router.get("/api/events", (request, response) => {
    const [place, source] = [ownerKey(placeOf(request)), requiredParameter(request, "source")];
    const events = world.use(Events).list();
    response.json(events.filter((event) => event.source === source && ownerKey(event) === place).reverse());
  });

  return router;
}

function placeOf(request: Request): Place {
  return { account: requiredParameter(request, "account"), region: requiredParameter(request, "region") };
}
