import { type CertificateUser, Refusal } from "../../users/user";
import { CertificateUsers } from "../../users/users";
import { asText, guessIn } from "../template/values";
import { type ResourceContext, ServiceFailure } from "./context";
import type { ResourceType } from "./resource-type";

export type Served = Omit<CertificateUser, "account" | "region" | "domainNames"> & {
  readonly domainNames?: readonly string[];
};

interface ServingType extends Omit<ResourceType, "create" | "update" | "delete"> {
  physicalId(context: ResourceContext): string;
  /** The resource as a user of certificates. */
  user(context: ResourceContext): Served;
}

/** A certificate from a placeholder is taken on trust, and then no name can be found uncovered. */
function withoutGuesses({ certificateArns, domainNames = [], ...rest }: Served): Served & { domainNames: string[] } {
  const real = certificateArns.filter((arn) => !guessIn(arn));
  const checked = real.length < certificateArns.length ? [] : domainNames.filter((name) => !guessIn(name));
  return { ...rest, certificateArns: real, domainNames: checked };
}

/** A type that is modelled as far as a certificate is concerned, and is a placeholder in all else. */
export function serving({ physicalId, user, ...type }: ServingType): ResourceType {
  const attach = (context: ResourceContext): void => {
    const { world, account, region } = context;
    const served = { ...withoutGuesses(user(context)), account, region };
    try {
      world.use(CertificateUsers).attach(served);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (served.kind === "cloudfront") error.message = `Invalid request provided: ${error.message}`;
      throw new ServiceFailure(error, error.service, type.legacy ?? false, [error.finding]);
    }
    if (context.data.userId && context.data.userId !== served.id) release(context);
    context.save({ userId: served.id });
  };
  const release = ({ world, account, region, data }: ResourceContext): undefined => {
    world.use(CertificateUsers).release({ account, region }, asText(data.userId));
  };
  return {
    ...type,
    create(context) {
      context.physicalId = physicalId(context);
      attach(context);
      return context.physicalId;
    },
    update: attach,
    delete: release,
  };
}

/** The values that are there and are not empty: templates pass `""` for a certificate that is not wanted. */
export function present(values: readonly (string | undefined)[]): string[] {
  return values.filter((value): value is string => !!value);
}
