import type { Router } from "express";
import { list, oneOf, required, string, structure } from "../../aws/shapes";
import { Refusal, USER_KINDS } from "../../users/user";
import { CertificateUsers } from "../../users/users";
import { bodyOf } from "./bodies";
import type { Host } from "./host";

const identity = {
  id: required(string({ min: 1, max: 4096 })),
  account: string({ pattern: "\\d{12}" }),
  region: required(string({ max: 64, pattern: "[a-z0-9-]+" })),
};
const release = structure(identity);
const attachment = structure({
  ...identity,
  kind: required(oneOf(USER_KINDS)),
  certificateArns: list(string({ min: 1, max: 2048 }), { max: 100 }),
  domainNames: list(string({ min: 1, max: 255 }), { max: 1000 }),
  dnsName: string({ max: 255 }),
});

/** The resources that serve certificates, with the checks of their services. */
export function userRoutes(router: Router, { world }: Host): void {
  const users = world.use(CertificateUsers);
  const { account } = world.settings;

  router.get("/users", (_request, response) => {
    response.json({ users: users.all() });
  });

  router.put("/users", async (request, response) => {
    const user = { account, certificateArns: [], domainNames: [], ...bodyOf(request, attachment) };
    try {
      response.json({ inUseBy: await world.store.transact(() => users.attach(user)) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { service, code, message, finding } = error;
      response.json({ refusal: { service, code, message, findings: [finding] } });
    }
  });

  router.delete("/users", async (request, response) => {
    const user = { account, ...bodyOf(request, release) };
    await world.store.transact(() => users.release(user, user.id));
    response.json({});
  });
}
