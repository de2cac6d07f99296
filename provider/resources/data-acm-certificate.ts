import { MINUTE } from "../../common/duration";
import { UserError } from "../../common/errors";
import { KEY_ALGORITHMS } from "../../common/key-algorithms";
import { DetailedError } from "../plugin/provider";
import { computed, fields, optional, STRING_LIST, STRING_MAP, STRING_SET, type StateOf } from "../plugin/schema";
import { oneOf } from "../plugin/validation";
import { type CertificateDetail, certificateTags, describeCertificate } from "./aws/acm";
import { awsDataSource } from "./aws/define";
import { during, unless } from "./aws/errors";
import type { Pems } from "./aws/pca";
import type { Aws } from "./aws/scope";
import { hasAllTags } from "./aws/tags";
import { keepTrying } from "./aws/wait";
import { nonEmpty } from "./aws/wire-values";

const SELECTOR = { computed: true, atLeastOneOf: ["domain", "tags"] };

const schema = {
  domain: optional("string", SELECTOR),
  tags: optional(STRING_MAP, SELECTOR),
  statuses: optional(STRING_LIST),
  types: optional(STRING_LIST),
  key_types: optional(STRING_SET, { validate: oneOf(...KEY_ALGORITHMS) }),
  most_recent: optional("bool", { default: false }),
  ...fields(["arn", "status", "certificate", "certificate_chain"], computed("string")),
};

type Query = StateOf<typeof schema>;
type Summary = Pick<CertificateDetail, "CertificateArn" | "DomainName" | "Type" | "Status" | "KeyAlgorithm">;

export const dataAcmCertificate = awsDataSource({
  schema,

  async read(query, aws) {
    const { CertificateArn: arn, DomainName, Status } = choose(await candidates(query, aws), query);
    const pems =
      Status === "ISSUED"
        ? await during(`reading ACM Certificate (${arn})`, aws.acm<Pems>("GetCertificate", { CertificateArn: arn }))
        : undefined;
    return {
      id: arn,
      arn,
      domain: DomainName,
      status: Status,
      certificate: pems?.Certificate,
      certificate_chain: pems?.CertificateChain,
      tags: aws.session.tags.visible(await certificateTags.list(arn, aws)),
    };
  },
});

async function candidates(query: Query, aws: Aws): Promise<CertificateDetail[]> {
  const filters = {
    CertificateStatuses: nonEmpty(query.statuses) ?? ["ISSUED"],
    Includes: query.key_types?.length ? { keyTypes: query.key_types } : null,
  };
  let listed: Summary[] = [];
  const anyListed = await keepTrying(aws, { timeout: MINUTE }, async () => {
    listed = (await list(filters, query, aws)).filter(({ Type }) => !query.types?.length || query.types.includes(Type));
    return listed.length > 0;
  });
  if (!anyListed) throw new DetailedError("reading ACM Certificates: empty result", await nearMisses(query, aws));

  const found = await Promise.all(
    listed.map(async ({ CertificateArn: arn }) => {
      const matching = async (): Promise<CertificateDetail | undefined> =>
        !query.tags || hasAllTags(await certificateTags.list(arn, aws), query.tags)
          ? describeCertificate(arn, aws)
          : undefined;
      return during(`reading ACM Certificate (${arn})`, unless(["ResourceNotFoundException"], matching()));
    }),
  );
  return found.filter((certificate) => certificate !== undefined);
}

async function list(filters: object, { domain }: Query, aws: Aws): Promise<Summary[]> {
  const summaries: Summary[] = [];
  let NextToken: string | undefined;
  do {
    const page = await during(
      "reading ACM Certificates",
      aws.acm<{ CertificateSummaryList: Summary[]; NextToken?: string }>("ListCertificates", { ...filters, NextToken }),
    );
    summaries.push(...page.CertificateSummaryList.filter(({ DomainName }) => !domain || DomainName === domain));
    NextToken = page.NextToken;
  } while (NextToken);
  return summaries;
}

/** The defaults hide more than people expect, so the error says what they hid. */
async function nearMisses(query: Query, aws: Aws): Promise<string> {
  const hidden = await list({ Includes: { keyTypes: KEY_ALGORITHMS } }, query, aws);
  if (hidden.length === 0) {
    return `Account ${aws.session.account} has no certificate${query.domain ? ` whose main name is ${query.domain}` : ""} in ${aws.region}.`;
  }
  return [
    "These are left out by statuses (ISSUED by default), key_types (RSA_2048 by default) or types:",
    ...hidden
      .slice(0, 10)
      .map((it) => `  ${it.CertificateArn} ${it.Status} ${it.KeyAlgorithm?.replace("-", "_")} ${it.Type}`),
  ].join("\n");
}

function choose(certificates: CertificateDetail[], { most_recent }: Query): CertificateDetail {
  const [first, ...others] = certificates;
  if (!first) throw new UserError("no matching ACM Certificate found");
  if (others.length > 0 && !most_recent) throw new UserError(`${certificates.length} matching ACM Certificates found`);
  if (others.some(({ Status }) => Status !== first.Status)) {
    throw new UserError("most_recent filtering on different ACM Certificate statuses is not supported");
  }
  // Local certificates are often issued within one second, so the time of creation settles a tie.
  const lead = (a: CertificateDetail, b: CertificateDetail): number =>
    (a.Status === "ISSUED" && (a.NotBefore ?? 0) - (b.NotBefore ?? 0)) || (a.CreatedAt ?? 0) - (b.CreatedAt ?? 0);
  return others.reduce((latest, other) => (lead(other, latest) > 0 ? other : latest), first);
}
