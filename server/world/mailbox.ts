import { randomUUID } from "node:crypto";
import { selfAndAncestors } from "../../common/domain-names";
import { sortable, type Table } from "../store/table";
import type { World } from "./world";

export interface Mail {
  /** Not guessable, as it is all that an approval link holds. */
  readonly id: string;
  readonly sequence: number;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  /** Without the approval link, which depends on where the server listens. */
  readonly text: string;
  readonly domain: string;
  readonly certificateArn: string;
  readonly sentAt: number;
  /** On mail that asks for approval: which validation it is for, and when its link ends. */
  readonly approval?: { readonly challenge: string; readonly expiresAt: number };
}

const MAX_MESSAGES = 50_000;

/** Receives the mail for every address, and knows the WHOIS contacts of domains. */
export class Mailbox {
  private readonly messages: Table<Mail>;
  private readonly whois: Table<{ readonly domain: string; readonly contacts: readonly string[] }>;

  constructor(private readonly world: World) {
    this.messages = world.store.table<Mail>({
      name: "mail",
      key: (mail) => mail.id,
      order: (mail) => sortable(mail.sequence),
      indexes: { all: () => "" },
    });
    this.whois = world.store.table({ name: "whois", key: (row) => row.domain });
  }

  deliver(mail: Omit<Mail, "id" | "sequence" | "sentAt">): void {
    this.messages.put({
      ...mail,
      id: randomUUID(),
      sequence: this.world.nextSequence(),
      sentAt: this.world.clock.now(),
    });
    if (this.messages.size > MAX_MESSAGES) this.messages.delete(this.messages.first("all", "")?.id ?? "");
  }

  get(id: string): Mail | undefined {
    return this.messages.get(id);
  }

  /** Oldest first. */
  list(): Mail[] {
    return this.messages.find("all", "");
  }

  setContacts(domain: string, contacts: readonly string[]): void {
    if (contacts.length === 0) this.whois.delete(domain);
    else this.whois.put({ domain, contacts });
  }

  /** Those of the nearest domain at or above the name. The registry of `.io` publishes none. */
  contacts(name: string): readonly string[] {
    if (name.endsWith(".io")) return [];
    return selfAndAncestors(name).flatMap((domain) => this.whois.get(domain) ?? [])[0]?.contacts ?? [];
  }
}
