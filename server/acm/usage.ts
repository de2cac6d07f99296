import { canonicalName } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import type { World } from "../world/world";
import type { Certificate, User } from "./certificate";
import { Certificates } from "./certificates";
import { Lifecycle } from "./lifecycle/lifecycle";
import { Refusals } from "./refusals";

/** How other services mark a certificate as in use. Each call needs a transaction, and checks nothing of AWS's rules. */
export class Usage {
  constructor(private readonly world: World) {}

  attach(certificateArn: string, resourceArn: string, dnsName?: string): void {
    const user: User = { arn: resourceArn, dnsName: dnsName && canonicalName(dnsName) };
    this.change(certificateArn, (users) => [...new Map([...users, user].map((each) => [each.arn, each])).values()]);
  }

  release(certificateArn: string, resourceArn: string): void {
    this.change(certificateArn, (users) => users.filter((user) => user.arn !== resourceArn));
  }

  /** The certificates that a resource uses. */
  usedBy(resourceArn: string): Certificate[] {
    return this.world.use(Certificates).table.find("user", resourceArn);
  }

  private change(arn: string, change: (users: readonly User[]) => User[]): void {
    const certificate = this.world.use(Certificates).get(arn);
    if (!certificate) throw new UserError(`There is no certificate ${quote(arn)}.`);
    this.world.use(Refusals).forget(arn);
    this.world.use(Lifecycle).save({ ...certificate, users: change(certificate.users) });
  }
}
