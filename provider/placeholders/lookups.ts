// Data sources whose answer follows from their arguments, and which configurations take apart.
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { isKnown, type Values } from "../plugin/values";
import type { Session } from "../resources/aws/session";
import { renderPolicyDocument } from "./policy-document";

type Lookup = (config: Values, session: Session) => Values;

export const LOOKUPS: Readonly<Record<string, Lookup>> = {
  aws_arn: splitArn,
  aws_availability_zones: listZones,
  aws_default_tags: (_, { tags }) => ({ tags: isKnown(tags.merge(null)) ? tags.merge(null) : {} }),
  aws_iam_policy_document: renderPolicyDocument,
  aws_service_principal: ({ service_name }) => ({
    name: `${String(service_name)}.amazonaws.com`,
    suffix: "amazonaws.com",
  }),
};

function splitArn({ arn }: Values): Values {
  const parts = /^arn:([^:]+):([^:]+):([^:]*):([^:]*):(.+)$/s.exec(String(arn));
  if (!parts) throw new UserError(`"arn" (${quote(arn)}) is an invalid ARN`);
  const [id = "", partition = "", service = "", region = "", account = "", resource = ""] = parts;
  return { id, partition, service, region, account, resource };
}

function listZones(config: Values, { region }: Session): Values {
  const excluded = [config.exclude_names, config.exclude_zone_ids].flat();
  // `us-east-1` numbers its zones `use1-az1` and so on.
  const code = region.replace(/(north|south|east|west|central)/g, (word) => word.charAt(0)).replaceAll("-", "");
  const zones = ["a", "b", "c"]
    .map((letter, index) => ({ name: region + letter, id: `${code}-az${index + 1}` }))
    .filter(({ name, id }) => !excluded.includes(name) && !excluded.includes(id));
  return {
    id: region,
    names: zones.map(({ name }) => name),
    zone_ids: zones.map(({ id }) => id),
    group_names: [`${region}-zg-1`],
  };
}
