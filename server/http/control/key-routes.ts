import type { Router } from "express";
import { regionalArn } from "../../../common/arn";
import { Certificates } from "../../acm/certificates";
import { grantOf, KEY_ALIAS } from "../../acm/key-use";
import { type Owner, ownerKey } from "../../store/vault";
import type { Host } from "./host";

/** What KMS would show of the keys that protect certificates' private keys. */
export function keyRoutes(router: Router, { world }: Host): void {
  const grantsOf = (owner: Owner): object[] =>
    world
      .use(Certificates)
      .table.find("owner", ownerKey(owner))
      .flatMap((certificate) => certificate.users.map((user) => grantOf(certificate, user)));

  router.get("/keys", (_request, response) => {
    // The backend's own secrets are under keys too, which are in no region.
    const regional = world.vault.allDataKeys().filter(({ region }) => region.includes("-"));
    const keys = regional.map(({ account, region, id }) => ({
      arn: regionalArn("kms", { account, region }, `key/${id}`),
      alias: KEY_ALIAS,
      account,
      region,
      grants: grantsOf({ account, region }),
    }));
    response.json({ keys });
  });
}
