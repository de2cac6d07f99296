// Builds docs/reference.md from the declarations in the code.
import { type Field, isBlock, type Schema } from "../provider/plugin/schema";
import { dataSources, resources } from "../provider/resources";
import { certificateUsers } from "../provider/resources/users";
import { MODELLED } from "../server/cloudformation/resources/catalog";
import { SERVICES } from "../server/http/services";

export async function referencePage(): Promise<string> {
  const services = await Promise.all(SERVICES.map((entry) => entry.load()));
  const operations = services.map(({ name, operations }) => {
    const names = operations.map((operation) => operation.name + (operation.rate ? ` (${operation.rate})` : ""));
    return `- **${name}**: ${names.sort().join(", ")}`;
  });
  const stackTypes = Object.entries(MODELLED).map(([name, { attributes }]) => {
    const names = typeof attributes === "function" ? [] : Object.keys(attributes);
    return `- \`${name}\`${names.length > 0 ? `: ${code(names)}` : ""}`;
  });
  return [
    "# Reference",
    "Written by `npm run reference` from the declarations in the code.",
    "## AWS operations",
    "A number is the calls per second that `--strict` allows. Any other operation gets an error that names it. " +
      "For the little of S3 that there is, see [CloudFormation](cloudformation.md).",
    operations.join("\n"),
    "## CloudFormation types",
    "Each with the attributes that `Fn::GetAtt` can ask for. Nested stacks are modelled too; any other type is a placeholder.",
    stackTypes.join("\n"),
    "## Terraform resources",
    "Required arguments are in bold, and `*` marks one whose change replaces the resource.",
    ...Object.entries(resources).map(terraformType),
    "### Users of certificates",
    `${code(Object.keys(certificateUsers))}. They take the arguments of \`hashicorp/aws\`.`,
    "## Terraform data sources",
    ...Object.entries(dataSources).map(terraformType),
  ].join("\n\n");
}

function terraformType([name, { schema }]: [string, { schema: Schema }]): string {
  const fields = Object.entries(schema);
  const isArgument = (field: Field): boolean => isBlock(field) || Boolean(field.required || field.optional);
  const argumentNames = fields
    .filter(([, field]) => isArgument(field))
    .map(([label, field]) => {
      const text = `\`${label}${field.forceNew ? "*" : ""}\``;
      return (isBlock(field) ? field.minItems : field.required) ? `**${text}**` : text;
    });
  const attributes = fields.filter(([, field]) => !isArgument(field)).map(([label]) => label);
  const lists = [
    `- Arguments: ${argumentNames.join(", ")}`,
    ...(attributes.length > 0 ? [`- Attributes: ${code(attributes)}`] : []),
  ];
  return `### \`${name}\`\n\n${lists.join("\n")}`;
}

function code(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(", ");
}
