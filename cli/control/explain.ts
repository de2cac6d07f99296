import { formatFindings } from "../../common/findings";
import type { Resource } from "../../common/overview";
import { printable } from "../../common/text";
import type { Session } from "./backend";
import { counted, type Output, paint, statusStyle } from "./output";

export async function explain({ control, where }: Session, subject?: string): Promise<Output> {
  const { certificates, stacks } = await control.resources(subject);
  const all = [...certificates, ...stacks];
  const shown = subject ? all : all.filter(({ findings }) => findings.length > 0);
  const held = `${counted(certificates.length, "certificate")} and ${counted(stacks.length, "stack")}`;
  return {
    json: { findings: all.flatMap(({ arn, findings }) => findings.map((finding) => ({ subject: arn, ...finding }))) },
    text: shown.map(section).join("\n\n") || printable(`Nothing is wrong. The backend ${where} has ${held}.`),
  };
}

function section({ name, status, arn, findings }: Resource): string {
  const heading = `${paint(name, "bold")} ${paint(status, statusStyle(status))} ${paint(arn, "dim")}`;
  return `${heading}\n${(formatFindings(findings) || "Nothing is wrong.").replace(/^(?=.)/gm, "  ")}`;
}
