import { quote } from "../../common/text";
import { AwsError } from "./errors";
import { Faults } from "./faults";
import type { Call, Command, Operation, Service } from "./operation";
import { type Reading, type Violation, WrongTypeError } from "./shapes";
import { Throttle } from "./throttle";

/** What IAM is asked about a call. */
export interface Attempt {
  readonly action: string;
  readonly resource: string;
  readonly input: unknown;
  /** Whether the service speaks JSON, in which a refusal has another code. */
  readonly isJson: boolean;
}

/** Runs an operation on input as it came off the wire. A command has been saved when this resolves. */
export async function invoke<Output>(
  service: Service,
  operation: Operation<Output>,
  raw: unknown,
  call: Call,
): Promise<Awaited<Output>> {
  let input: unknown;
  try {
    if (call.world.settings.strict) call.world.use(Throttle).admit(service, operation, call);
    input = admit(service, operation, raw, call);
    const output = await (operation.kind === "query" ? operation.run(input, call) : runCommand(operation, input, call));
    service.record?.(call, operation, input, output);
    return output;
  } catch (error) {
    service.record?.(call, operation, input, undefined, error);
    throw error;
  }
}

/** For one service calling another inside a transaction. It cannot run an operation that has a `prepare`. */
export function invokeNow<Output>(service: Service, operation: Operation<Output>, raw: unknown, call: Call): Output {
  if (operation.kind === "command" && operation.prepare) throw new Error(`${operation.name} needs invoke().`);
  let input: unknown;
  try {
    input = admit(service, operation, raw, call);
    const output = call.world.store.attempt(() => operation.run(input, call, undefined));
    service.record?.(call, operation, input, output);
    return output;
  } catch (error) {
    service.record?.(call, operation, input, undefined, error);
    throw error;
  }
}

async function runCommand<Output>(command: Command<unknown, Output>, input: unknown, call: Call): Promise<Output> {
  const prepared = command.prepare && (await command.prepare(input, call));
  return await call.world.store.transact(() => command.run(input, call, prepared));
}

export function findOperation(service: Service, name: string): Operation {
  const operation = service.operations.find((candidate) => candidate.name === name);
  if (operation) return operation;
  const code = service.protocol.kind === "json" ? "UnknownOperationException" : "InvalidAction";
  throw new AwsError(code, `The ${service.name} operation ${quote(name, 100)} is not modelled by localacm.`);
}

function admit(service: Service, operation: Operation, raw: unknown, call: Call): unknown {
  call.world.use(Faults).strike(service.name, operation.name);
  const input = readInput(service, operation, raw);
  call.world.iam?.authorizer.authorize(call, {
    action: `${service.name}:${operation.name}`,
    resource: operation.resource?.(input, call) ?? "*",
    input,
    isJson: service.protocol.kind === "json",
  });
  return input;
}

function readInput(service: Service, operation: Operation, raw: unknown): unknown {
  const isJson = service.protocol.kind === "json";
  const reading: Reading = { textual: !isJson, violations: [] };
  let input: unknown;
  try {
    input = operation.input.read(raw, "", reading);
  } catch (error) {
    if (!(error instanceof WrongTypeError)) throw error;
    throw new AwsError(isJson ? "SerializationException" : service.validationCode, error.message);
  }
  const { length } = reading.violations;
  if (length === 0) return input;
  const details = reading.violations.map((violation) => describe(violation, service)).join("; ");
  throw new AwsError(service.validationCode, `${length} validation error${length > 1 ? "s" : ""} detected: ${details}`);
}

function describe({ path, value, rule }: Violation, service: Service): string {
  return `Value ${shown(value, service)}at '${path}' failed to satisfy constraint: ${rule}`;
}

function shown(value: unknown, service: Service): string {
  if (value === null) return "null ";
  if (service.hidesValues) return "of the input ";
  if (value === undefined || (Array.isArray(value) && value.some((item) => typeof item !== "string"))) return "";
  return `'${(Array.isArray(value) ? `[${value.join(", ")}]` : String(value)).slice(0, 1000)}' `;
}
