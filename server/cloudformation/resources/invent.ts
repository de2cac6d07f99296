import { createHash } from "node:crypto";

const LOWER = "abcdefghijklmnopqrstuvwxyz0123456789";

/** Makes up ids of a given shape. One seed always gives the same ids, so they need not be stored one by one. */
export class Inventor {
  constructor(private readonly seed: string) {}

  private draw(alphabet: string, length: number, label: string): string {
    const bytes = createHash("shake256", { outputLength: length }).update(`${this.seed}/${label}`).digest();
    return Array.from(bytes, (byte) => alphabet[byte % alphabet.length]).join("");
  }

  hex(length: number, label = ""): string {
    return this.draw("0123456789abcdef", length, label);
  }

  digits(length: number, label = ""): string {
    return this.draw("123456789", length, label);
  }

  lower(length: number, label = ""): string {
    return this.draw(LOWER, length, label);
  }

  upper(length: number, label = ""): string {
    return this.lower(length, label).toUpperCase();
  }

  uuid(label = ""): string {
    return this.hex(30, label).replace(/(.{8})(.{4})(.{3})(.{3})/, "$1-$2-4$3-8$4-");
  }

  /** The name that CloudFormation gives a resource that has none, cut to the length that its service allows. */
  name(stackName: string, logicalId: string, limit = 64): string {
    const room = limit - 14;
    const stack = stackName.slice(0, Math.max(Math.floor(room / 2), room - logicalId.length));
    return `${stack}-${logicalId.slice(0, room - stack.length)}-${this.upper(12, "name")}`;
  }
}
