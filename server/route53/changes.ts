import { AwsError } from "../aws/errors";
import { randomId } from "../aws/ids";
import { sortable, type Table } from "../store/table";
import type { World } from "../world/world";
import { bareId } from "./names";

interface Change {
  readonly id: string;
  readonly account: string;
  readonly sequence: number;
  readonly status: "PENDING" | "INSYNC";
  readonly submittedAt: number;
  readonly comment?: string;
}

export interface ChangeInfo {
  readonly Id: string;
  readonly Status: Change["status"];
  readonly SubmittedAt: Date;
  readonly Comment?: string;
}

const SYNC = "route53:sync";
const MAX_CHANGES = 20_000;

/** The latest changes, for GetChange. */
export class Changes {
  private readonly changes: Table<Change>;

  constructor(private readonly world: World) {
    this.changes = world.store.table<Change>({
      name: "route53Changes",
      key: (change) => changeArn(change.id),
      order: (change) => sortable(change.sequence),
      indexes: { all: () => "" },
    });
    world.clock.on(SYNC, (id) => {
      const change = this.changes.get(changeArn(id));
      if (change) this.changes.put({ ...change, status: "INSYNC" });
    });
  }

  /** The reply is `PENDING` at any pace, as it always is on AWS. */
  submit(account: string, comment?: string): ChangeInfo {
    const { clock } = this.world;
    const [id, sequence] = [randomId("C", 21), this.world.nextSequence()];
    const change = this.changes.put({ id, account, sequence, status: "PENDING", submittedAt: clock.now(), comment });
    clock.schedule(SYNC, id, clock.now() + this.world.lag("dnsChange"));
    if (this.changes.size > MAX_CHANGES) this.changes.delete(changeArn(this.changes.first("all", "")?.id ?? ""));
    return describe(change);
  }

  describe(account: string, id: string): ChangeInfo {
    const change = this.changes.get(changeArn(id));
    if (change?.account === account) return describe(change);
    throw new AwsError("NoSuchChange", `Could not find resource with ID: ${bareId(id)}`, 404);
  }
}

export function changeArn(id: string): string {
  return `arn:aws:route53:::change/${bareId(id)}`;
}

function describe({ id, status, submittedAt, comment }: Change): ChangeInfo {
  return { Id: `/change/${id}`, Status: status, SubmittedAt: new Date(submittedAt), Comment: comment };
}
