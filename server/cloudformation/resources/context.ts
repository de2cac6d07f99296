import { randomUUID } from "node:crypto";
import type { Finding } from "../../../common/findings";
import { AwsError } from "../../aws/errors";
import { invoke, invokeNow } from "../../aws/invoke";
import type { Call, Operation, Service } from "../../aws/operation";
import { inRole } from "../../sts/roles";
import type { World } from "../../world/world";
import { Ledger } from "../ledger";
import type { Settings, Stack, StackResource, Tag } from "../model";
import type { Fields } from "../template/values";
import { Inventor } from "./invent";
import type { Subject } from "./placeholder-values";
import { ResourceFailure } from "./resource-type";

const SERVICE = "cloudformation.amazonaws.com";

/** How events name a service, in the words of the older resource providers and of the newer ones. */
const SERVICE_NAMES: Record<string, readonly [legacy: string, current: string]> = {
  acm: ["AWSCertificateManager", "Acm"],
  "acm-pca": ["AWSACMPCA", "AcmPca"],
  route53: ["AmazonRoute53", "Route53"],
  ssm: ["AmazonSSM", "Ssm"],
};

/** A service's refusal, as the reason of an event. */
export class ServiceFailure extends ResourceFailure {
  readonly code: string;

  constructor(error: AwsError, service: string, legacy: boolean, findings?: readonly Finding[]) {
    const { message, status, code } = error;
    const [request, token] = [randomUUID(), randomUUID()];
    super(
      legacy
        ? `${message} (Service: ${service}; Status Code: ${status}; Error Code: ${code}; Request ID: ${request}; Proxy: null)`
        : `Resource handler returned message: "${message} (Service: ${service}, Status Code: ${status}, Request ID: ${request})" ` +
            `(RequestToken: ${token}, HandlerErrorCode: InvalidRequest)`,
      findings,
    );
    this.code = code;
  }
}

/** Gives nothing where the service refuses with one of these codes. */
export function tolerating<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ServiceFailure && codes.includes(error.code)) return undefined;
    throw error;
  }
}

/** One resource, as its type sees it during one step. The engine stores what the type leaves in it. */
export class ResourceContext implements Subject, Call {
  readonly type: string;
  readonly logicalId: string;
  readonly stackName: string;
  readonly account: string;
  readonly region: string;
  readonly caller: Call["caller"];
  readonly properties: Fields;
  readonly stackTags: readonly Tag[];
  readonly invent: Inventor;
  physicalId: string;
  data: Fields;
  /** The reasons of further `…_IN_PROGRESS` events. */
  readonly notes: string[] = [];

  constructor(
    readonly world: World,
    readonly stack: Stack,
    readonly resource: StackResource,
    private readonly legacy: boolean,
    settings: Settings = resource.settings,
  ) {
    this.type = resource.type;
    this.logicalId = resource.logicalId;
    this.stackName = stack.name;
    this.account = stack.account;
    this.region = stack.region;
    this.caller = stack.request.caller;
    this.properties = settings.properties;
    this.stackTags = settings.stackTags;
    this.invent = new Inventor(resource.key);
    this.physicalId = resource.physicalId;
    this.data = resource.data;
  }

  save(data: Fields): void {
    this.data = { ...this.data, ...data };
  }

  /** Calls another service as the stack's user. */
  call<Output>(service: Service, operation: Operation<Output>, input: object): Output {
    try {
      return invokeNow(service, operation, input, this.asCall());
    } catch (error) {
      throw this.reworded(error, service);
    }
  }

  /** The same, within a task. */
  async callLater<Output>(service: Service, operation: Operation<Output>, input: object): Promise<Awaited<Output>> {
    try {
      return await invoke(service, operation, input, this.asCall());
    } catch (error) {
      throw this.reworded(error, service);
    }
  }

  /** With the stack's role if it has one. */
  private asCall(): Call {
    const { world, account, region, stack } = this;
    const roleArn = world.use(Ledger).revisionOf(stack)?.roleArn ?? "";
    const caller = inRole(roleArn, "AWSCloudFormation", "", stack.request.at) ?? this.caller;
    const origin = { requestId: randomUUID(), address: SERVICE, userAgent: SERVICE, invokedBy: SERVICE };
    return { world, account, region, caller, origin };
  }

  private reworded(error: unknown, { name }: Service): unknown {
    if (!(error instanceof AwsError)) return error;
    return new ServiceFailure(error, SERVICE_NAMES[name]?.[this.legacy ? 0 : 1] ?? name, this.legacy);
  }
}
