import type { Finding } from "../../../common/findings";
import { KEY_ALGORITHMS } from "../../../common/key-algorithms";
import { query } from "../../aws/operation";
import { pageToken, readPageToken, takePage } from "../../aws/paging";
import { integer, list, oneOf, string, structure, type ValueOf } from "../../aws/shapes";
import { sortable } from "../../store/table";
import { ownerKey } from "../../store/vault";
import { Hints } from "../../world/hints";
import { type Certificate, keyPairOrigin, STATUSES } from "../certificate";
import { Certificates } from "../certificates";
import { invalidArgs } from "../errors";
import {
  enabledOrDisabled,
  extendedKeyUsageName,
  keyPairOriginName,
  keyUsageName,
  nextToken,
  sortOrder,
} from "../inputs";
import { extendedKeyUsageNames, keyUsageNames } from "../key-usages";
import { cached, certificateSummary } from "../views";

const MAX_PAGE = 1000;
const DEFAULT_KEY_TYPES: readonly string[] = ["RSA_1024", "RSA_2048"];

const input = structure({
  CertificateStatuses: list(oneOf(STATUSES)),
  Includes: structure({
    keyTypes: list(oneOf(KEY_ALGORITHMS)),
    keyUsage: list(keyUsageName),
    extendedKeyUsage: list(extendedKeyUsageName),
    exportOption: enabledOrDisabled,
    managedBy: oneOf(["CLOUDFRONT"]),
  }),
  CertificateKeyPairOrigins: list(keyPairOriginName),
  RootHierarchyTypes: list(string()),
  MaxItems: integer({ min: 1, max: MAX_PAGE }),
  NextToken: nextToken,
  SortBy: oneOf(["CREATED_AT"]),
  SortOrder: sortOrder,
});

const summaryOf = cached(certificateSummary);

export const listCertificates = query({
  name: "ListCertificates",
  rate: 8,
  input,
  run(request, call) {
    const { SortBy, SortOrder, NextToken, MaxItems = MAX_PAGE } = request;
    if (!SortBy !== !SortOrder) {
      throw invalidArgs(
        "Request contains either SortBy or SortOrder. Both SortBy and SortOrder parameters need to specified in the request.",
      );
    }
    const listing = `ListCertificates ${ownerKey(call)}`;
    const from = NextToken && readPageToken(listing, NextToken);
    if (NextToken && !from) throw invalidArgs(`Invalid Next Token received ${NextToken}`);
    const certificates = call.world.use(Certificates).listed(call, from, SortOrder === "DESCENDING");
    let hidden: Certificate | undefined;
    const { items, next } = takePage(certificates, MaxItems, (certificate) => {
      if (!request.Includes && !DEFAULT_KEY_TYPES.includes(certificate.keyAlgorithm)) hidden ??= certificate;
      return matches(certificate, request);
    });
    call.world.use(Hints).give("ListCertificates", hidden && notListed(hidden));
    return {
      CertificateSummaryList: items.map(summaryOf),
      NextToken: next && pageToken(listing, sortable(next.sequence)),
    };
  },
});

function notListed({ arn, domainName = "", keyAlgorithm }: Certificate): Finding {
  return {
    code: "KEY_NOT_LISTED",
    domain: domainName,
    message: `By default the list leaves out all keys but ${DEFAULT_KEY_TYPES.join(" and ")}, and so ${arn}.`,
    fix: `Name the key types in Includes.keyTypes. With the AWS CLI: --includes keyTypes=RSA_2048,${keyAlgorithm}`,
  };
}

function matches(certificate: Certificate, request: ValueOf<typeof input>): boolean {
  const { Includes, CertificateStatuses, CertificateKeyPairOrigins, RootHierarchyTypes } = request;
  if (!allows(CertificateStatuses, () => [certificate.status])) return false;
  if (!allows(CertificateKeyPairOrigins, () => [keyPairOrigin(certificate)]) || RootHierarchyTypes?.length)
    return false;
  // Any Includes at all, even an empty one, lifts the default filter.
  if (!Includes) return DEFAULT_KEY_TYPES.includes(certificate.keyAlgorithm) && certificate.names.length > 0;
  return (
    allows(Includes.keyTypes, () => [certificate.keyAlgorithm]) &&
    allows(Includes.keyUsage, () => keyUsageNames(certificate)) &&
    allows(Includes.extendedKeyUsage, () => extendedKeyUsageNames(certificate)) &&
    (!Includes.exportOption || Includes.exportOption === certificate.exportOption) &&
    (!Includes.managedBy || Includes.managedBy === certificate.managedBy)
  );
}

function allows(filter: readonly string[] | undefined, values: () => readonly string[]): boolean {
  return !filter?.length || values().some((value) => filter.includes(value));
}
