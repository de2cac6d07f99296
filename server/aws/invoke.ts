import { quote } from "../../common/text";
import { Faults } from "../world/faults";
import { AwsError } from "./errors";
import type { Call, Operation, Service } from "./operation";
import { type Reading, type Violation, WrongTypeError } from "./shapes";
import { Throttle } from "./throttle";

/** Runs an operation on input as it came off the wire. A command has been saved when this resolves. */
export async function invoke<Output>(
  service: Service,
  operation: Operation<Output>,
  raw: unknown,
  call: Call,
): Promise<Awaited<Output>> {
  if (call.world.settings.strict) call.world.use(Throttle).admit(service, operation, call);
  const input = admit(service, operation, raw, call);
  if (operation.kind === "query") return await operation.run(input, call);
  const prepared = operation.prepare && (await operation.prepare(input, call));
  return await call.world.store.transact(() => operation.run(input, call, prepared));
}

/** For one service calling another inside a transaction. It cannot run an operation that has a `prepare`. */
export function invokeNow<Output>(service: Service, operation: Operation<Output>, raw: unknown, call: Call): Output {
  if (operation.kind === "command" && operation.prepare) throw new Error(`${operation.name} needs invoke().`);
  const input = admit(service, operation, raw, call);
  return call.world.store.attempt(() => operation.run(input, call, undefined));
}

export function findOperation(service: Service, name: string): Operation {
  const operation = service.operations.find((candidate) => candidate.name === name);
  if (operation) return operation;
  const code = service.protocol.kind === "json" ? "UnknownOperationException" : "InvalidAction";
  throw new AwsError(code, `The ${service.name} operation ${quote(name, 100)} is not modelled by localacm.`);
}

function admit(service: Service, operation: Operation, raw: unknown, call: Call): unknown {
  call.world.use(Faults).strike(service.name, operation.name);
  return readInput(service, operation, raw);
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
