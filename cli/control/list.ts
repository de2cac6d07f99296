import type { CertificateOverview, Resource } from "../../common/overview";
import { printable } from "../../common/text";
import type { Session } from "./backend";
import { type Cell, type Output, statusStyle, table } from "./output";

export async function list({ control, where }: Session): Promise<Output> {
  const overview = await control.resources();
  const { certificates, stacks } = overview;
  const hasFindings = [...certificates, ...stacks].some(({ findings }) => findings.length > 0);
  const parts = [
    certificates.length > 0 &&
      table(
        ["CERTIFICATE", "STATUS", "TYPE", "EXPIRES", "IN USE", "FINDINGS", "ARN"],
        certificates.map(certificateRow),
      ),
    stacks.length > 0 && table(["STACK", "STATUS", "ACCOUNT", "REGION", "FINDINGS"], stacks.map(stackRow)),
    hasFindings && "`localacm explain` gives each finding's cause and fix.",
  ];
  return {
    json: overview,
    text: parts.filter(Boolean).join("\n\n") || printable(`The backend ${where} has no certificates or stacks.`),
  };
}

function certificateRow(certificate: CertificateOverview): Cell[] {
  const { name, names, type, notAfter = "", inUseBy, arn } = certificate;
  const title = names.length > 1 ? `${name} +${names.length - 1}` : name;
  return [
    title,
    statusOf(certificate),
    type,
    notAfter.slice(0, 10),
    inUseBy.length > 0 ? "yes" : "no",
    codesOf(certificate),
    arn,
  ];
}

function stackRow(stack: Resource): Cell[] {
  return [stack.name, statusOf(stack), stack.account, stack.region, codesOf(stack)];
}

function statusOf({ status }: Resource): Cell {
  return [status, statusStyle(status)];
}

function codesOf({ findings }: Resource): string {
  return [...new Set(findings.map(({ code }) => code))].join(",");
}
