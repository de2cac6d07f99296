import type { Request, Router } from "express";
import { UserError } from "../../../common/errors";
import { quote } from "../../../common/text";
import { list, required, type Shape, string, structure } from "../../aws/shapes";
import { Needs } from "../../iam/needs";
import { readPolicy } from "../../iam/policy";
import { type Identity, Principals, type Role, roleKey } from "../../iam/principals";
import { bodyOf, notFound, parameterOf } from "./bodies";
import type { Host } from "./host";

const NAME = "[\\w+=,.@-]{1,64}";

/** A document, its JSON text or a managed policy's ARN, read as text. */
function policy(kind: "identity" | "trust"): Shape<string> {
  return {
    read(value, path) {
      try {
        const text = typeof value === "string" ? value : JSON.stringify(value);
        readPolicy(text, kind);
        return text;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        throw new UserError(`"${path.replace(/\.member$/, "")}" is not a valid policy. ${error.message}`);
      }
    },
  };
}

const common = { account: string({ pattern: "\\d{12}" }), policies: list(policy("identity"), { max: 20 }) };
const identity = structure({
  ...common,
  secret: required(string({ min: 1, max: 256 })),
  name: string({ pattern: NAME }),
});
const role = structure({ ...common, trustPolicy: policy("trust") });

/** IAM's users and roles. */
export function identityRoutes(router: Router, { world }: Host): void {
  const { store, settings } = world;
  const principals = world.use(Principals);
  const showIdentity = ({ accessKeyId, account, name, policies }: Identity): object => ({
    ...{ accessKeyId, account, name, policies: policies.map(showPolicy) },
    arn: principals.callerOf(accessKeyId, "us-east-1").arn,
    leastPrivilege: world.iam && world.use(Needs).policyOf(accessKeyId),
  });
  const showRole = ({ account, name, policies, trustPolicy }: Role): object => ({
    ...{ account, name, policies: policies.map(showPolicy), trustPolicy: trustPolicy && showPolicy(trustPolicy) },
    arn: `arn:aws:iam::${account}:role/${name}`,
    leastPrivilege: world.iam && world.use(Needs).policyOf(roleKey({ account, name })),
  });
  const roleAt = (request: Request<{ name: string }>): string =>
    roleKey({ account: parameterOf(request, "account") ?? settings.account, name: request.params.name });

  router.get("/identities", (_request, response) => {
    response.json({ identities: principals.identities.all().map(showIdentity) });
  });

  router
    .route("/identities/:key")
    .get(({ params }, response) => {
      response.json(showIdentity(found(principals.identities.get(params.key), `identity ${quote(params.key)}`)));
    })
    .put(async (request, response) => {
      const key = checkedName(request.params.key, "[\\w.@-]{1,64}", "An access key", "_.@-");
      const ownAccount = /^\d{12}$/.test(key) ? key : settings.account;
      const { secret, account = ownAccount, name = key, policies = [] } = bodyOf(request, identity);
      const stored = await store.transact(() => principals.putIdentity(key, secret, { account, name, policies }));
      response.json(showIdentity(stored));
    })
    .delete(async ({ params }, response) => {
      await store.transact(() => principals.identities.delete(params.key));
      response.json({});
    });

  router
    .route("/roles/:name")
    .get((request, response) => {
      response.json(showRole(found(principals.roles.get(roleAt(request)), `role ${quote(roleAt(request))}`)));
    })
    .put(async (request, response) => {
      const name = checkedName(request.params.name, NAME, "A role's name", "_+=,.@-");
      const { account = settings.account, policies = [], trustPolicy } = bodyOf(request, role);
      response.json(
        showRole(await store.transact(() => principals.roles.put({ account, name, policies, trustPolicy }))),
      );
    })
    .delete(async (request, response) => {
      await store.transact(() => principals.roles.delete(roleAt(request)));
      response.json({});
    });
}

function showPolicy(text: string): unknown {
  return text.startsWith("arn:") ? text : JSON.parse(text.trim());
}

function found<Row>(row: Row | undefined, what: string): Row {
  if (!row) throw notFound(`There is no ${what}.`);
  return row;
}

function checkedName(name: string, pattern: string, what: string, marks: string): string {
  if (new RegExp(`^${pattern}$`).test(name)) return name;
  throw new UserError(`${what} is up to 64 letters, digits and any of ${marks}, not ${quote(name, 100)}.`);
}
