import { createHash } from "node:crypto";
import type { Table } from "../store/table";
import { type Owner, ownerKey } from "../store/vault";
import type { World } from "../world/world";

export interface StoredParameter extends Owner {
  readonly name: string;
  readonly type: "String" | "StringList";
  readonly value: string;
  readonly version: number;
  readonly changedAt: number;
}

/** High enough for every CDK app to take the account for bootstrapped. */
const BOOTSTRAP_VERSION = "30";

/** What exists without anyone having put it there: the CDK's bootstrap version, and AWS's public parameters. */
function givenValue(region: string, name: string): string | undefined {
  if (/^\/cdk-bootstrap\/[\w-]+\/version$/.test(name)) return BOOTSTRAP_VERSION;
  if (!name.startsWith("/aws/service/")) return undefined;
  return `ami-0${createHash("sha256").update(`${region}${name}`).digest("hex").slice(0, 16)}`;
}

/** SSM's parameters, through which stacks pass ARNs to each other. Only the latest version of each is kept. */
export class ParameterStore {
  private readonly table: Table<StoredParameter>;

  constructor(private readonly world: World) {
    this.table = world.store.table<StoredParameter>({
      name: "ssmParameters",
      key: (row) => `${ownerKey(row)} ${row.name}`,
    });
  }

  /** By name or ARN, with or without `:VERSION`. */
  find({ account, region }: Owner, reference: string): StoredParameter | undefined {
    const path = reference
      .replace(`:ssm:${region}:${account}:parameter`, "")
      .replace(/^arn:[\w-]+(\/[^/]+$|(?=\/))/, (_all, flat: string) => flat.slice(1));
    const [name = "", version] = path.split(":");
    const value = givenValue(region, name);
    const given =
      value === undefined
        ? undefined
        : { account, region, name, type: "String" as const, value, version: 1, changedAt: 0 };
    const found = this.stored({ account, region }, name) ?? given;
    return version === undefined || Number(version) === found?.version ? found : undefined;
  }

  stored(owner: Owner, name: string): StoredParameter | undefined {
    return this.table.get(`${ownerKey(owner)} ${name}`);
  }

  put({ account, region }: Owner, name: string, type: StoredParameter["type"], value: string): StoredParameter {
    const version = (this.stored({ account, region }, name)?.version ?? 0) + 1;
    return this.table.put({ account, region, name, type, value, version, changedAt: this.world.clock.now() });
  }

  delete(owner: Owner, name: string): void {
    this.table.delete(`${ownerKey(owner)} ${name}`);
  }
}
