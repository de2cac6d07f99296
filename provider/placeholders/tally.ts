import { compare } from "../../common/text";

/** Counts the placeholders of one Terraform command, from calls that never say which block they are for. */
export class Tally {
  private readonly types = new Map<string, { readonly objects: Set<string>; plannedOnly: number }>();

  /** An object exists. `identity` is the same each time that it is met. */
  met(type: string, identity: string): void {
    this.of(type).objects.add(identity);
  }

  planned(type: string): void {
    this.of(type).plannedOnly++;
  }

  /** Terraform has planned it twice by now, unless it applies a saved plan. */
  created(type: string): void {
    this.of(type).plannedOnly -= 2;
  }

  /** By type, `data.` included. */
  counts(): Map<string, number> {
    return new Map([...this.types].map(([type, seen]) => [type, seen.objects.size + Math.max(0, seen.plannedOnly)]));
  }

  private of(type: string): { readonly objects: Set<string>; plannedOnly: number } {
    const seen = this.types.get(type) ?? { objects: new Set(), plannedOnly: 0 };
    this.types.set(type, seen);
    return seen;
  }
}

/** `aws_s3_bucket (2), aws_vpc` */
export function listCounts(counts: ReadonlyMap<string, number>): string {
  return [...counts]
    .sort(([a], [b]) => compare(a, b))
    .map(([type, count]) => (count === 1 ? type : `${type} (${count})`))
    .join(", ");
}
