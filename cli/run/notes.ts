const FINDING_HEADING = /^[A-Z_]+ \S+$/gm;

/** What `run` tells the user, on stderr and each thing once. */
export class Notes {
  private readonly said = new Set<string>();

  say(text: string): void {
    // One wait can be reported by Terraform's provider, for its certificate and for its stack.
    const topics = text.match(FINDING_HEADING) ?? [text];
    if (topics.every((topic) => this.said.has(topic))) return;
    for (const topic of topics) this.said.add(topic);
    process.stderr.write(`localacm: ${text}\n`);
  }
}
