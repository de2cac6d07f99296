import type { Ledger } from "./ledger";
import type { Stack, StackOutput } from "./model";
import { holdsUnknown, TemplateError } from "./template/values";

/** The first export of a stack that others import and that would not survive among these outputs. */
export function brokenExport(
  ledger: Ledger,
  stack: Stack,
  outputs: readonly StackOutput[],
): { name: string; importers: string; fate: "updated" | "deleted"; key: string } | undefined {
  for (const { ExportName: name, OutputValue, OutputKey: key } of stack.outputs) {
    if (!name) continue;
    const next = outputs.find(({ ExportName }) => ExportName === name);
    if (next && (next.OutputValue === OutputValue || holdsUnknown(next.OutputValue))) continue;
    const importers = ledger.importersOf(stack, name).map((importer) => importer.name);
    if (importers.length > 0) return { name, importers: importers.join(", "), fate: next ? "updated" : "deleted", key };
  }
  return undefined;
}

/** Throws if a stack may not have these outputs. Values that are still unknown pass. */
export function checkExports(ledger: Ledger, stack: Stack, outputs: readonly StackOutput[]): void {
  const names = new Set<string>();
  for (const { ExportName: name, OutputKey } of outputs) {
    if (name === undefined || holdsUnknown(name)) continue;
    const owner = names.has(name) ? stack : ledger.findExport(stack, name)?.stack;
    if (owner && (owner.id !== stack.id || names.has(name))) {
      throw new TemplateError(`Export with name ${name} is already exported by stack ${owner.name}`, [
        "Outputs",
        OutputKey,
      ]);
    }
    names.add(name);
  }
  const broken = brokenExport(ledger, stack, outputs);
  if (!broken) return;
  const { name, fate, importers, key } = broken;
  throw new TemplateError(`Export ${name} cannot be ${fate} as it is in use by ${importers}`, ["Outputs", key]);
}
