import { canonicalName } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import type { DnsAnswer } from "../../common/overview";
import { printable, quote } from "../../common/text";
import type { Session } from "./backend";
import { type Cell, type Output, table } from "./output";

interface OutsideRecord {
  readonly name: string;
  readonly type: string;
  readonly values: readonly string[];
}

type Step = DnsAnswer["steps"][number];

/** Their values begin with a number and have spaces, at which a shell splits them. */
const HAS_FIELDS = /^(CAA|MX|SRV|NAPTR|DS|TLSA|SSHFP|SVCB|HTTPS)$/i;

export async function list({ control, where }: Session): Promise<Output> {
  const { records } = await control.call<{ records: OutsideRecord[] }>("GET", "dns");
  const rows = records.flatMap(({ name, type, values }) => values.map((value) => [name, type, value]));
  const none = printable(`The backend ${where} has no records outside AWS.`);
  return { json: { records }, text: rows.length > 0 ? table(["NAME", "TYPE", "VALUE"], rows) : none };
}

export async function set({ control }: Session, name: string, type: string, ...values: string[]): Promise<Output> {
  if (HAS_FIELDS.test(type) && values.length > 1 && /^\d+$/.test(values[0] ?? "")) {
    throw new UserError(`Put each value in quotes, as in '10 mail.example.com' or '0 issue "amazon.com"'.`);
  }
  await control.setRecord(name, type, values);
  const zone = (await control.resolve(name, type)).steps[0]?.zone;
  // A delegation at the registrar is seen through the zone that it leads to.
  const isDelegation = type.toUpperCase() === "NS" && zone?.name === canonicalName(name);
  return {
    json: { values },
    text: printable(`Set ${name} ${type.toUpperCase()} ${values.join(", ")}`),
    warning:
      zone && !isDelegation
        ? `Public DNS does not see this record: it asks the hosted zone ${zone.id} (${zone.name}) for that name. Write it there, with Route 53.`
        : undefined,
  };
}

export async function remove({ control }: Session, name: string, type: string): Promise<Output> {
  if ((await control.record(name, type)).length === 0) {
    throw new UserError(
      `There is no ${type.toUpperCase()} record ${quote(name)} outside AWS. \`localacm dns\` lists them.`,
    );
  }
  await control.setRecord(name, type, []);
  return { json: { values: [] }, text: printable(`Deleted ${name} ${type.toUpperCase()}`) };
}

export async function resolve({ control }: Session, name: string, type: string): Promise<Output> {
  const answer = await control.resolve(name, type);
  const rows = answer.steps.flatMap((step) => rowsOf(step, type.toUpperCase()));
  return { json: answer, text: table(["NAME", "TYPE", "VALUE", "ANSWERED BY"], rows) };
}

function rowsOf({ name, zone, records }: Step, type: string): Cell[][] {
  const source = zone ? `hosted zone ${zone.id} (${zone.name}, account ${zone.account})` : "the DNS host outside AWS";
  const found = records.find((each) => each.type === type) ?? records.find((each) => each.type === "CNAME");
  if (!found) return [[name, type, ["no record", "yellow"], source]];
  return (found.alias ? [`alias of ${found.alias}`] : found.values).map((value) => [name, found.type, value, source]);
}
