import type { Finding } from "./findings";

/** What lies behind those of AWS's errors that mislead, or name no remedy. `input` is the call's, as on the wire. */
export function refusalHint(message: string, input?: unknown): Finding | undefined {
  const { Certificate, DomainName, SubjectAlternativeNames } = (input ?? {}) as Record<string, unknown>;
  if (message.includes("contains more than one certificate") && typeof Certificate === "string") {
    return pemHint(Buffer.from(Certificate, "base64").toString());
  }
  if (message.includes("failed to satisfy constraint")) {
    const dotted = [DomainName, SubjectAlternativeNames].flat().find((name) => isDotted(name));
    return dotted === undefined ? undefined : dottedName(dotted);
  }
  const [, record, domain] =
    /\[name='(_[\da-f]{32}\.(\S+))\.', type='CNAME'\] but it already exists/.exec(message) ?? [];
  return record && domain ? sharedRecord(record, domain) : undefined;
}

function pemHint(text: string): Finding {
  const count = text.split("-----BEGIN CERTIFICATE-----").length - 1;
  return count > 1
    ? {
        code: "PEM_SEVERAL_CERTIFICATES",
        domain: "Certificate",
        message: `The field holds ${count} certificates, as a file such as fullchain.pem does.`,
        fix: "Give the first alone as the certificate, and the others as the certificate chain.",
      }
    : {
        code: "PEM_TRAILING_SPACE",
        domain: "Certificate",
        message: "There is one certificate, but its BEGIN line ends with a space, which ACM mistakes for a second.",
        fix: "Remove the spaces at the ends of the lines.",
      };
}

function isDotted(name: unknown): name is string {
  return typeof name === "string" && name.length <= 254 && name.endsWith(".");
}

function dottedName(name: string): Finding {
  return {
    code: "NAME_ENDS_WITH_DOT",
    domain: name,
    message: "ACM takes no name with a final dot, which Route 53 gives the name of every zone.",
    fix: `Ask for ${name.slice(0, -1)}, without the dot.`,
  };
}

function sharedRecord(record: string, domain: string): Finding {
  return {
    code: "RECORD_SHARED",
    domain,
    message: `${domain} and *.${domain} have one validation record, ${record}, for all of an account's certificates. It is there already.`,
    fix: "Write it with UPSERT, not CREATE. In Terraform, give the aws_route53_record allow_overwrite = true.",
  };
}
