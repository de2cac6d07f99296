import { type Arn, parseArn } from "../../common/arn";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import type { ProviderFunction } from "../plugin/provider";

function arnIn(text: string): Arn {
  const arn = parseArn(text);
  if (!arn) throw new UserError(`${quote(text)} is not an ARN`);
  return arn;
}

/** `provider::aws::…` */
export const functions: Record<string, ProviderFunction> = {
  arn_build: {
    parameters: ["partition", "service", "region", "account_id", "resource"],
    returns: "string",
    call: (...parts) => ["arn", ...parts].join(":"),
  },
  arn_parse: {
    parameters: ["arn"],
    returns: [
      "object",
      { partition: "string", service: "string", region: "string", account_id: "string", resource: "string" },
    ],
    call(text = "") {
      const { account, ...others } = arnIn(text);
      return { ...others, account_id: account };
    },
  },
  trim_iam_role_path: {
    parameters: ["arn"],
    returns: "string",
    call(text = "") {
      const { service, resource } = arnIn(text);
      if (service !== "iam" || !resource.startsWith("role/"))
        throw new UserError(`${quote(text)} is not the ARN of an IAM role`);
      return text.replace(/:role\/.*\//, ":role/");
    },
  },
  user_agent: {
    parameters: ["product_name", "product_version", "comment"],
    returns: "string",
    call(name, version, comment) {
      if (!name) throw new UserError("product_name must be set");
      return `${name}${version ? `/${version}` : ""}${comment ? ` (${comment})` : ""}`;
    },
  },
};
