import { partitionOf } from "../../common/arn";
import { principalId, rootOf } from "../aws/callers";
import type { Caller } from "../aws/operation";
import type { Table } from "../store/table";
import type { World } from "../world/world";

export interface Principal {
  readonly account: string;
  readonly name: string;
  /** Each is a document's JSON text, or the ARN of a managed policy. */
  readonly policies: readonly string[];
}

/** An IAM user, with one access key. */
export interface Identity extends Principal {
  readonly accessKeyId: string;
  readonly userId: string;
  readonly sealedSecret: string;
}

export interface Role extends Principal {
  /** Without one, it trusts every account. */
  readonly trustPolicy?: string;
}

/** What tests and `localacm run` sign with. Each is root's key or its secret; so is an account's id a key. */
const DUMMIES = ["test", "localacm"];

export function roleKey({ account, name }: Pick<Role, "account" | "name">): string {
  return `${account}/${name}`;
}

/** The users and roles that have been declared. They name callers with or without `--enforce-iam`. */
export class Principals {
  readonly identities: Table<Identity>;
  readonly roles: Table<Role>;

  constructor(private readonly world: World) {
    this.identities = world.store.table<Identity>({ name: "identities", key: (row) => row.accessKeyId });
    this.roles = world.store.table<Role>({ name: "roles", key: roleKey });
  }

  /** Needs a transaction. */
  putIdentity(accessKeyId: string, secret: string, { account, name, policies }: Principal): Identity {
    const sealedSecret = this.world.vault.seal({ account, region: "iam" }, accessKeyId, secret);
    const userId = name === "root" ? account : principalId("AIDA", `${account}/${name}`);
    return this.identities.put({ accessKeyId, account, name, policies, userId, sealedSecret });
  }

  /** A key that was not declared is some account's root. */
  callerOf(accessKeyId: string, region: string): Caller {
    const identity = this.identities.get(accessKeyId);
    if (!identity)
      return rootOf(isAccount(accessKeyId) ? accessKeyId : this.world.settings.account, region, accessKeyId);
    const { account, name, userId } = identity;
    if (userId === account) return rootOf(account, region, accessKeyId);
    return { account, accessKeyId, userId, arn: `arn:${partitionOf(region)}:iam::${account}:user/${name}` };
  }

  secretsOf(accessKeyId: string): readonly string[] {
    const identity = this.identities.get(accessKeyId);
    if (!identity) return DUMMIES.includes(accessKeyId) || isAccount(accessKeyId) ? DUMMIES : [];
    return [this.world.vault.open({ account: identity.account, region: "iam" }, accessKeyId, identity.sealedSecret)];
  }
}

function isAccount(accessKeyId: string): boolean {
  return /^\d{12}$/.test(accessKeyId);
}
