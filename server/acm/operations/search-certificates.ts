import { compare } from "../../../common/text";
import { epochSeconds, query } from "../../aws/operation";
import { pageToken, readPageToken, takePage } from "../../aws/paging";
import { integer, oneOf, structure } from "../../aws/shapes";
import { fieldsOfName } from "../../pki/distinguished-names";
import { sortable } from "../../store/table";
import { ownerKey } from "../../store/vault";
import type { Certificate } from "../certificate";
import { Certificates } from "../certificates";
import { validationError } from "../errors";
import { nextToken, sortOrder } from "../inputs";
import { extendedKeyUsageNames, keyUsageNames } from "../key-usages";
import { compileFilter, filterStatement, type SearchResult } from "../search-filter";
import { cached, commonFields, useFields } from "../views";

const SORT_KEYS = [
  "CREATED_AT",
  "ISSUED_AT",
  "IMPORTED_AT",
  "REVOKED_AT",
  "NOT_BEFORE",
  "NOT_AFTER",
  "STATUS",
  "RENEWAL_STATUS",
  "RENEWAL_ELIGIBILITY",
  "EXPORTED",
  "EXPORT_OPTION",
  "IN_USE",
  "KEY_ALGORITHM",
  "TYPE",
  "CERTIFICATE_ARN",
  "COMMON_NAME",
  "MANAGED_BY",
  "VALIDATION_METHOD",
  "CERTIFICATE_KEY_PAIR_ORIGIN",
  "ACME_ENDPOINT_ARN",
  "ACME_ACCOUNT_ID",
] as const;

const ALT_NAME_FIELDS = {
  dns: "DnsName",
  ip: "IpAddress",
  email: "Rfc822Name",
  url: "UniformResourceIdentifier",
  id: "RegisteredId",
};

const resultOf = cached((certificate): SearchResult => {
  const { body, names, domainName, renewal, validations } = certificate;
  return {
    CertificateArn: certificate.arn,
    X509Attributes: {
      Issuer: body && fieldsOfName(body.issuer),
      Subject: body ? fieldsOfName(body.subject) : { CommonName: domainName },
      SubjectAlternativeNames:
        body?.altNames.map(({ type, value }) => ({ [ALT_NAME_FIELDS[type]]: value })) ??
        names.map((DnsName) => ({ DnsName })),
      KeyAlgorithm: certificate.keyAlgorithm,
      KeyUsages: keyUsageNames(certificate),
      ExtendedKeyUsages: extendedKeyUsageNames(certificate),
      SerialNumber: body?.serial,
      NotBefore: epochSeconds(body?.notBefore),
      NotAfter: epochSeconds(body?.notAfter),
    },
    CertificateMetadata: {
      AcmCertificateMetadata: {
        ...commonFields(certificate),
        ...useFields(certificate),
        RenewalStatus: renewal?.status,
        ValidationMethod: validations[0]?.method,
      },
    },
  };
});

export const searchCertificates = query({
  name: "SearchCertificates",
  rate: 5,
  input: structure({
    FilterStatement: filterStatement,
    MaxResults: integer({ min: 1, max: 500 }),
    NextToken: nextToken,
    SortBy: oneOf(SORT_KEYS),
    SortOrder: sortOrder,
  }),
  run({ FilterStatement, MaxResults = 100, NextToken, SortBy = "CREATED_AT", SortOrder }, call) {
    const test = FilterStatement ? compileFilter(FilterStatement) : () => true;
    const listing = `SearchCertificates ${ownerKey(call)} ${SortBy} ${SortOrder}`;
    const from = NextToken && readPageToken(listing, NextToken);
    if (NextToken && !from) throw validationError("Invalid next token.");
    const certificates = call.world.use(Certificates);
    const descending = SortOrder === "DESCENDING";
    const position = (certificate: Certificate): string =>
      sortValue(SortBy, certificate) + sortable(certificate.sequence);
    // Certificates are stored in the order of their creation, so only the other orders need a sort.
    const ordered =
      SortBy === "CREATED_AT"
        ? certificates.listed(call, from, descending)
        : sortedFrom(certificates.listed(call), position, from, descending);
    const { items, next } = takePage(ordered, MaxResults, (certificate) => test(resultOf(certificate)));
    return { Results: items.map(resultOf), NextToken: next && pageToken(listing, position(next)) };
  },
});

function sortedFrom<T>(
  items: Iterable<T>,
  position: (item: T) => string,
  from: string | undefined,
  descending: boolean,
): T[] {
  const direction = descending ? -1 : 1;
  return Array.from(items, (item) => ({ item, at: position(item) }))
    .filter(({ at }) => !from || compare(at, from) * direction >= 0)
    .sort((a, b) => compare(a.at, b.at) * direction)
    .map(({ item }) => item);
}

/** Each sort key is the name of a field in upper snake case. */
function sortValue(key: (typeof SORT_KEYS)[number], certificate: Certificate): string {
  if (key === "CREATED_AT") return "";
  const { CertificateArn, X509Attributes, CertificateMetadata } = resultOf(certificate);
  const fields: Record<string, unknown> = {
    CertificateArn,
    ...X509Attributes,
    ...X509Attributes.Subject,
    ...CertificateMetadata.AcmCertificateMetadata,
  };
  const value = fields[key.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())];
  return `${typeof value === "number" ? sortable(Math.round(value * 1000)) : (value ?? "")}\0`;
}
