import { SECOND } from "../../common/duration";
import type { World } from "../world/world";
import { AwsError } from "./errors";
import type { Call, Operation, Service } from "./operation";

/** AWS's request rates, as token buckets that refill on the clock. */
export class Throttle {
  private readonly buckets = new Map<string, { tokens: number; at: number }>();

  constructor(private readonly world: World) {
    world.onReset(() => this.buckets.clear());
  }

  admit(service: Service, { name, rate }: Operation, { account, region }: Call): void {
    if (!rate) return;
    const key = `${service.name} ${name} ${account} ${region}`;
    const at = this.world.clock.now();
    const last = this.buckets.get(key) ?? { tokens: rate, at };
    const tokens = Math.min(rate, last.tokens + (Math.max(at - last.at, 0) * rate) / SECOND);
    if (tokens < 1) {
      throw new AwsError(service.protocol.kind === "json" ? "ThrottlingException" : "Throttling", "Rate exceeded");
    }
    this.buckets.set(key, { tokens: tokens - 1, at });
  }
}
