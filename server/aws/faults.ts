import type { CallFault, DomainFault } from "../helper-types";
import type { World } from "../world/world";
import { AwsError } from "./errors";

const SERVER_ERRORS: Record<string, number> = {
  InternalFailure: 500,
  InternalServerException: 500,
  ServiceUnavailable: 503,
};

/** The failures that a test has asked for. They are not stored: a restart clears them. */
export class Faults {
  private calls: CallFault[] = [];
  private readonly domains = new Map<string, string>();
  private readonly clearListeners: (() => void)[] = [];

  constructor(world: World) {
    world.onReset(() => this.clear());
  }

  add(fault: CallFault | DomainFault): void {
    if ("action" in fault) this.calls.push(fault);
    else this.domains.set(fault.domain, fault.failureReason);
  }

  list(): (CallFault | DomainFault)[] {
    return [...this.calls, ...[...this.domains].map(([domain, failureReason]) => ({ domain, failureReason }))];
  }

  /** Needs a transaction. */
  clear(): void {
    this.calls = [];
    this.domains.clear();
    for (const listener of this.clearListeners) listener();
  }

  onClear(listener: () => void): void {
    this.clearListeners.push(listener);
  }

  failureReason(domain: string): string | undefined {
    return this.domains.get(domain);
  }

  /** Throws the error that this call is to get, if any. */
  strike(service: string, operation: string): void {
    const at = this.calls.findIndex(({ action }) => action === `${service}:${operation}` || action === `${service}:*`);
    const fault = this.calls[at];
    if (!fault) return;
    if (fault.times === 1) this.calls.splice(at, 1);
    else if (fault.times) this.calls[at] = { ...fault, times: fault.times - 1 };
    const message = fault.message ?? (fault.error.startsWith("Throttling") ? "Rate exceeded" : "A simulated fault.");
    throw new AwsError(
      fault.error,
      message,
      Object.hasOwn(SERVER_ERRORS, fault.error) ? SERVER_ERRORS[fault.error] : 400,
    );
  }
}
