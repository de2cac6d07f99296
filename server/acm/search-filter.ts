import { KEY_ALGORITHMS } from "../../common/key-algorithms";
import {
  boolean,
  list,
  oneOf,
  recursive,
  required,
  type Shape,
  string,
  structure,
  timestamp,
  type ValueOf,
} from "../aws/shapes";
import type { NameFields } from "../pki/distinguished-names";
import { RENEWAL_STATUSES, STATUSES } from "./certificate";
import { validationError } from "./errors";
import {
  acmArn,
  enabledOrDisabled,
  extendedKeyUsageName,
  keyPairOriginName,
  keyUsageName,
  validationMethod,
} from "./inputs";

/** What a certificate looks like to a search. */
export interface SearchResult {
  readonly CertificateArn: string;
  readonly X509Attributes: {
    readonly Issuer?: NameFields;
    readonly Subject: NameFields;
    readonly SubjectAlternativeNames: readonly Record<string, string>[];
    readonly KeyAlgorithm: string;
    readonly KeyUsages: readonly string[];
    readonly ExtendedKeyUsages: readonly string[];
    readonly SerialNumber?: string;
    readonly NotBefore?: number;
    readonly NotAfter?: number;
  };
  readonly CertificateMetadata: { readonly AcmCertificateMetadata: Record<string, unknown> };
}

const textFilter = structure({
  Value: required(string({ min: 1, max: 256 })),
  ComparisonOperator: required(oneOf(["CONTAINS", "EQUALS"])),
});
const timeRange = structure({ Start: timestamp, End: timestamp });

const x509Filter = structure({
  Subject: structure({ CommonName: required(textFilter) }),
  SubjectAlternativeName: structure({ DnsName: required(textFilter) }),
  KeyUsage: keyUsageName,
  ExtendedKeyUsage: extendedKeyUsageName,
  KeyAlgorithm: oneOf(KEY_ALGORITHMS),
  SerialNumber: string({ min: 2, max: 59, pattern: "[0-9a-f]{2}(:[0-9a-f]{2}){1,19}" }),
  NotAfter: timeRange,
  NotBefore: timeRange,
});

const leafFilter = structure({
  CertificateArn: acmArn,
  X509AttributeFilter: x509Filter,
  AcmCertificateMetadataFilter: structure({
    Status: oneOf(STATUSES),
    RenewalStatus: oneOf(RENEWAL_STATUSES),
    Type: oneOf(["IMPORTED", "AMAZON_ISSUED", "PRIVATE"]),
    InUse: boolean,
    Exported: boolean,
    ExportOption: enabledOrDisabled,
    ManagedBy: oneOf(["CLOUDFRONT"]),
    ValidationMethod: validationMethod,
    CertificateKeyPairOrigin: keyPairOriginName,
    RootHierarchyType: string(),
    AcmeEndpointArn: string(),
    AcmeAccountId: string(),
  }),
});

interface Statement {
  And?: Statement[];
  Or?: Statement[];
  Not?: Statement;
  Filter?: ValueOf<typeof leafFilter>;
}

const inner: Shape<Statement> = recursive(() => filterStatement);

export const filterStatement: Shape<Statement> = structure({
  And: list(inner, { min: 1, max: 15 }),
  Or: list(inner, { min: 1, max: 15 }),
  Not: inner,
  Filter: leafFilter,
});

type Test = (result: SearchResult) => boolean;

/** Checks the whole statement first, so that a bad one is refused even when there is nothing to search. */
export function compileFilter(statement: Statement): Test {
  const { And, Or, Not, Filter = {} } = onlyOne("CertificateFilterStatement", statement);
  if (Not) {
    const test = compileFilter(Not);
    return (result) => !test(result);
  }
  const tests = (And ?? Or)?.map(compileFilter);
  if (tests) return (result) => (And ? tests.every((test) => test(result)) : tests.some((test) => test(result)));
  const { CertificateArn, X509AttributeFilter, AcmCertificateMetadataFilter } = onlyOne("CertificateFilter", Filter);
  if (X509AttributeFilter) return x509Test(onlyOne("X509AttributeFilter", X509AttributeFilter));
  if (!AcmCertificateMetadataFilter) return (result) => result.CertificateArn === CertificateArn;
  const [name = "", value] =
    Object.entries(onlyOne("AcmCertificateMetadataFilter", AcmCertificateMetadataFilter))[0] ?? [];
  return (result) => (result.CertificateMetadata.AcmCertificateMetadata[name] ?? false) === value;
}

function onlyOne<Union extends object>(kind: string, union: Union): Union {
  const members = Object.keys(union);
  if (members.length === 1) return union;
  throw validationError(
    `Each ${kind} must contain exactly one member. A ${kind} in your request contains the members [${members.join(", ")}].`,
  );
}

function x509Test(filter: ValueOf<typeof x509Filter>): Test {
  const { Subject, SubjectAlternativeName, KeyUsage, ExtendedKeyUsage, NotBefore, NotAfter } = filter;
  return ({ X509Attributes: found }) => {
    if (Subject) return matchesText(Subject.CommonName, found.Subject.CommonName);
    if (SubjectAlternativeName)
      return found.SubjectAlternativeNames.some(({ DnsName }) => matchesText(SubjectAlternativeName.DnsName, DnsName));
    if (KeyUsage) return found.KeyUsages.includes(KeyUsage);
    if (ExtendedKeyUsage) return found.ExtendedKeyUsages.includes(ExtendedKeyUsage);
    if (NotBefore) return isInRange(NotBefore, found.NotBefore);
    if (NotAfter) return isInRange(NotAfter, found.NotAfter);
    return filter.KeyAlgorithm
      ? filter.KeyAlgorithm === found.KeyAlgorithm
      : filter.SerialNumber === found.SerialNumber;
  };
}

function matchesText({ Value, ComparisonOperator }: ValueOf<typeof textFilter>, text = ""): boolean {
  const [wanted, found] = [Value.toLowerCase(), text.toLowerCase()];
  return ComparisonOperator === "EQUALS" ? found === wanted : found.includes(wanted);
}

function isInRange({ Start, End }: ValueOf<typeof timeRange>, seconds: number | undefined): boolean {
  return (
    seconds !== undefined &&
    !(seconds * 1000 < (Start ?? Number.NEGATIVE_INFINITY)) &&
    seconds * 1000 <= (End ?? Number.POSITIVE_INFINITY)
  );
}
