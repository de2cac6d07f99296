import { domainToASCII } from "node:url";
import { DOMAIN_PATTERN, withoutWildcard } from "../../common/domain-names";
import { UserError } from "../../common/errors";
import { quote } from "../../common/text";
import { isDeferred } from "./expressions";

/** The main name becomes the certificate's common name, which RFC 5280 limits. */
const MAIN_NAME_LIMIT = 64;
const NAME_LIMIT = 253;
const LABEL_LIMIT = 63;
const VALID_NAME = new RegExp(`^${DOMAIN_PATTERN}$`);

/** A name as ACM will store it. In upper case it would differ from the state, and be replaced by every plan. */
export function certificateName(prop: string, name: string): string {
  if (typeof name !== "string" || name === "") {
    throw new UserError(`${prop} must be a domain name, such as "example.com", but is ${quote(name)}.`);
  }
  const deferred = isDeferred(name);
  const fault = faultInShape(name) ?? (deferred ? undefined : faultInSpelling(name));
  if (fault) throw new UserError(`${prop} ${quote(name)} ${fault}`);
  return deferred ? name : name.toLowerCase();
}

export function mainName(name: string): string {
  const checked = certificateName("domainName", name);
  if (!isDeferred(checked) && checked.length > MAIN_NAME_LIMIT) {
    throw new UserError(
      `domainName ${quote(name)} has ${name.length} characters, and ACM allows ${MAIN_NAME_LIMIT}. ` +
        "Use a shorter name as domainName, and put this one in subjectAlternativeNames.",
    );
  }
  return checked;
}

/** Faults that show even when part of the name is a token. */
function faultInShape(name: string): string | undefined {
  if (name.endsWith(".")) return `ends with a dot, which ACM refuses. Write ${quote(name.replace(/\.+$/, ""))}.`;
  const literal = withoutWildcard(name).replace(/\$\{.*\}/s, "");
  if (!literal.includes("*")) return undefined;
  const parent = name.slice(name.lastIndexOf("*")).replace(/^[^.]*\.?/, "");
  const example = quote(`*.${parent.includes(".") ? parent : "example.com"}`);
  return `is not a valid wildcard. The star must be the whole first label, as in ${example}, and covers one level.`;
}

function faultInSpelling(name: string): string | undefined {
  if (name.length > NAME_LIMIT) return `has ${name.length} characters, and DNS allows ${NAME_LIMIT}.`;
  if (VALID_NAME.test(name)) return undefined;
  if (name !== name.trim()) return `has white space around it. Write ${quote(name.trim())}.`;
  const ascii = domainToASCII(name);
  if (VALID_NAME.test(ascii) && /\P{ASCII}/u.test(name)) return `is not ASCII. Write it in Punycode: ${quote(ascii)}.`;
  const host = URL.canParse(name) ? new URL(name).hostname : "";
  if (VALID_NAME.test(host)) return `is a URL. Give only its host: ${quote(host)}.`;
  if (!withoutWildcard(name).includes("."))
    return `is not a full domain name. It needs two labels, as in "example.com".`;
  return (
    `is not a domain name that ACM accepts. Each label has 1 to ${LABEL_LIMIT} letters, digits and inner hyphens, ` +
    "and the last has at least two."
  );
}
