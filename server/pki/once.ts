/** Lets callers that want the same slow result at the same time share one making of it. */
export class Once<Result> {
  private readonly running = new Map<string, Promise<Result>>();

  run(key: string, make: () => Promise<Result>): Promise<Result> {
    const result = this.running.get(key) ?? make().finally(() => this.running.delete(key));
    this.running.set(key, result);
    return result;
  }
}
