import type { World } from "../../world/world";
import { type Certificate, isPending, mapChanged, type Obstacle, type Validation } from "../certificate";
import { checkCaa } from "../validation/caa";
import { checkDns } from "../validation/dns-check";

/** One look at a certificate. It notes every time and name that the outcome hung on, to be woken when one changes. */
export class Pass {
  readonly now: number;
  readonly lookedUp = new Set<string>();
  wakeAt: number | undefined;

  constructor(readonly world: World) {
    this.now = world.clock.now();
  }

  reached(time: number): boolean {
    if (time > this.now) this.wakeAt = Math.min(this.wakeAt ?? time, time);
    return time <= this.now;
  }

  /** Marks as proved each pending name whose record resolves. */
  proveByDns(account: string, validations: readonly Validation[]): readonly Validation[] {
    return mapChanged(validations, (validation) => {
      if (!isPending(validation)) return validation;
      const isProved =
        this.world.settings.autoIssue || (validation.method === "DNS" && this.resolves(account, validation.domain));
      return isProved ? { ...validation, status: "SUCCESS" } : validation;
    });
  }

  /** Whether every name is proved, and ACM has had time to notice the last approval. */
  allProved({ approvedAt }: Certificate, validations: readonly Validation[]): boolean {
    return (
      !validations.some(isPending) &&
      (approvedAt === undefined || this.reached(approvedAt + this.world.lag("validation")))
    );
  }

  caaObstacle({ names }: Certificate): Obstacle | undefined {
    if (this.world.settings.autoIssue) return undefined;
    for (const name of names) {
      const found = checkCaa(this.world, name, (lookedUp) => this.lookedUp.add(lookedUp));
      if (found) return found;
    }
    return undefined;
  }

  /** Forgets what was noted so far, once it no longer matters. */
  settle(): void {
    this.lookedUp.clear();
    this.wakeAt = undefined;
  }

  private resolves(account: string, domain: string): boolean {
    const { passes, steps } = checkDns(this.world, account, domain);
    if (!passes) for (const step of steps) this.lookedUp.add(step.name);
    return passes;
  }
}
