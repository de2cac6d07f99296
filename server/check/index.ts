// `localacm check`: deploys one template in a world of its own, which has no port and no disk.

import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { rootOf } from "../aws/callers";
import { AwsError } from "../aws/errors";
import type { Call } from "../aws/operation";
import { Tasks } from "../cloudformation/engine/tasks";
import { RefusedTemplate } from "../cloudformation/errors";
import { explainStack } from "../cloudformation/findings";
import { isBusy, type Revision, type StackFinding } from "../cloudformation/model";
import { isModelled } from "../cloudformation/resources/catalog";
import { planOf, soundTemplate } from "../cloudformation/revisions";
import { Stacks } from "../cloudformation/stacks";
import { configure } from "../configuration";
import { openWorld } from "../open-world";
import type { World } from "../world/world";
import type { CheckOptions, PlacedFinding, Report } from "./report";
import { Surroundings, TEMPLATE_BUCKET } from "./surroundings";
import { Packager, readTemplateFile, type TemplateFile } from "./template-file";

const STACK_NAME = "check";
const CAPABILITIES = ["CAPABILITY_NAMED_IAM", "CAPABILITY_AUTO_EXPAND"];

/** The fixes that a flag of this command brings about. */
const FLAG_HINTS: [RegExp, string][] = [
  [/No export named (\S+) found/, "Give its value with --export $1=VALUE."],
  [/Unable to fetch parameters \[([^,\]]+).*/, "Give its value with --ssm $1=VALUE."],
];

export async function checkFile(options: CheckOptions): Promise<Report> {
  const blank = {
    file: options.file,
    verdict: "unreadable" as const,
    findings: [],
    warnings: [],
    placeholders: [],
    notReached: [],
    assumed: {},
  };
  let close: (() => Promise<void>) | undefined;
  try {
    if (!/^[a-z]{2}(-[a-z]+)+-\d+$/.test(options.region))
      throw new UserError(`${quote(options.region)} is not a region, such as us-east-1.`);
    const file = readTemplateFile(options.file);
    const opened = await openWorld(configure({ account: options.account, autoDelegate: false }));
    close = opened.close;
    const { world } = opened;
    const { account } = world.settings;
    const call = { world, account, region: options.region, caller: rootOf(account, options.region, "check") };
    return { ...blank, ...(await deploy(call, file, options)) };
  } catch (error) {
    if (!(error instanceof UserError || error instanceof AwsError)) throw error;
    return { ...blank, error: error.message };
  } finally {
    await close?.();
  }
}

async function deploy(
  call: Call,
  file: TemplateFile,
  options: CheckOptions,
): Promise<Partial<Report> & Pick<Report, "verdict">> {
  const { world } = call;
  const stacks = world.use(Stacks);
  const { ledger } = stacks;
  const place = (finding: StackFinding): PlacedFinding => placed(file, finding);
  const packager = new Packager(TEMPLATE_BUCKET);
  const body = packager.package(file);
  const surroundings = await world.store.transact(() => new Surroundings(call, options, packager.bodies));

  let started: { revision: Revision; assumed: Map<string, string>; types: Map<string, string> };
  try {
    started = await world.store.transact(() => {
      const { values, assumed } = surroundings.parameters(soundTemplate(body));
      const Parameters = [...values].map(([ParameterKey, ParameterValue]) => ({
        ParameterKey,
        ParameterValue,
      }));
      const stack = stacks.open(call, STACK_NAME);
      const revision = stacks.propose(stack, { body, Parameters, Capabilities: CAPABILITIES });
      stacks.deploy(call, stack, revision, "ROLLBACK", {});
      return {
        revision,
        assumed,
        types: new Map([...planOf(stack, revision).resources].map(([id, { type }]) => [id, type])),
      };
    });
  } catch (error) {
    if (!(error instanceof RefusedTemplate)) throw error;
    const { message, path } = error.fault;
    const fix = "CloudFormation refuses the template or its parameters as they are. Correct them.";
    return {
      verdict: "fails",
      findings: [place({ code: "TEMPLATE_INVALID", domain: path.slice(0, 2).join("."), message, fix, path })],
    };
  }

  const { stackId } = started.revision;
  await atRest(world);
  const stack = ledger.stack(stackId);
  const verdict = stack.status === "CREATE_COMPLETE" ? "completes" : isBusy(stack.status) ? "hangs" : "fails";
  const all = explainStack(world, stack);
  const findings = all.filter(({ code }) => verdict !== "completes" && code !== "NOT_MODELLED");
  const placeholders = [...started.types].map(([logicalId, type]) => ({ logicalId, type }));
  for (const child of ledger.stacks.find("root", stackId)) {
    const [{ logicalId: parent = "" } = {}] = ledger.resources.find("physicalId", child.id);
    placeholders.push(
      ...ledger.resourcesOf(child.id).map(({ logicalId, type }) => ({ logicalId: `${parent}/${logicalId}`, type })),
    );
  }
  const notReached = [...started.types.keys()].filter((logicalId) => !ledger.resource(stackId, logicalId));

  await world.store.transact(() => stacks.delete(call, stack, {}));
  await atRest(world);
  const leftBehind = verdict === "fails" ? [] : ledger.stack(stackId).failures;
  const warnings = [
    ...all.filter((finding) => !findings.includes(finding)),
    ...leftBehind.map((finding) => ({ ...finding, message: `Deleting the stack fails. ${finding.message}` })),
  ];
  return {
    verdict,
    stackStatus: stack.status,
    findings: findings.map(place),
    warnings: warnings.map(place),
    placeholders: placeholders.filter(({ type }) => !isModelled(type)),
    notReached,
    assumed: Object.fromEntries(started.assumed),
  };
}

/** Resolves once nothing more would happen unless someone acts. */
async function atRest(world: World): Promise<void> {
  while (!world.use(Tasks).isIdle) {
    await new Promise<void>((resolve) => {
      const stop = world.store.onCommit(() => {
        stop();
        resolve();
      });
    });
  }
}

function placed({ path: file, lineOf }: TemplateFile, { path = [], ...finding }: StackFinding): PlacedFinding {
  const hints = FLAG_HINTS.flatMap(
    ([pattern, hint]) => finding.message.match(pattern)?.[0].replace(pattern, hint) ?? [],
  );
  return { ...finding, fix: hints[0] ?? finding.fix, file, line: lineOf(path) };
}
