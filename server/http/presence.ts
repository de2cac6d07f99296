import { SECOND } from "../../common/duration";

/** A server that leaves with its last user still has to wait for its first. */
const FIRST_USER_WITHIN = 30 * SECOND;

/** Knows whether anyone is using the server, so that one that started by itself can leave by itself. */
export class Presence {
  private users = 0;
  private timeout: NodeJS.Timeout | undefined;

  /** `idleAfter` is in milliseconds of real time. Without it the server stays. */
  constructor(
    private readonly idleAfter: number | undefined,
    private readonly leave: () => void,
  ) {
    this.waitForIdle(idleAfter === 0 ? FIRST_USER_WITHIN : idleAfter);
  }

  /** Counts a request, or a lease, until it is over. */
  track(exchange: NodeJS.EventEmitter): void {
    if (this.idleAfter === undefined) return;
    this.users++;
    clearTimeout(this.timeout);
    exchange.once("close", () => {
      if (--this.users === 0) this.waitForIdle(this.idleAfter);
    });
  }

  private waitForIdle(limit: number | undefined): void {
    if (limit !== undefined) this.timeout = setTimeout(this.leave, Math.min(limit, 2 ** 31 - 1)).unref();
  }
}
