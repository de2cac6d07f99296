import type { VNode } from "preact";
import { SECOND } from "../../../../common/duration";
import type { CertificateStory } from "../../api";
import { acm } from "../backend/aws";
import { inWords } from "../format";
import { useLoad } from "../hooks";
import { useSession } from "../session";
import { Button, Copyable } from "../ui/button";
import { Await, Card, Facts } from "../ui/layout";
import { Moment, Status } from "../ui/status";

/** The part of DescribeCertificate's reply that is shown. */
interface Detail {
  readonly Serial?: string;
  readonly Subject?: string;
  readonly Issuer?: string;
  readonly KeyAlgorithm?: string;
  readonly SignatureAlgorithm?: string;
  readonly CreatedAt?: number;
  readonly IssuedAt?: number;
  readonly ImportedAt?: number;
  readonly NotBefore?: number;
  readonly NotAfter?: number;
  readonly InUseBy?: readonly string[];
  readonly FailureReason?: string;
  readonly RevocationReason?: string;
  readonly CertificateAuthorityArn?: string;
  readonly RenewalEligibility: string;
  readonly RenewalSummary?: { readonly RenewalStatus: string; readonly RenewalStatusReason?: string };
  readonly Options?: { readonly CertificateTransparencyLoggingPreference?: string; readonly Export?: string };
}

export function Details({ story }: { story: CertificateStory }): VNode {
  const { place, go } = useSession();
  const { arn, type, revision } = story;
  const reply = useLoad(
    () => acm<{ Certificate: Detail }>(place, "DescribeCertificate", { CertificateArn: arn }),
    revision,
  );
  const reimport = type === "IMPORTED" && (
    <Button kind="small" onClick={() => go("import", arn)}>
      Reimport certificate
    </Button>
  );
  return (
    <Card title="Details" actions={reimport}>
      <Await of={reply}>{({ Certificate }) => <DetailFacts story={story} detail={Certificate} />}</Await>
    </Card>
  );
}

function DetailFacts({ story, detail }: { story: CertificateStory; detail: Detail }): VNode {
  const { RenewalSummary: renewal, Options: options, InUseBy: users = [] } = detail;
  const moment = (seconds?: number): VNode | false => seconds !== undefined && <Moment time={seconds * SECOND} />;
  const isPublic = story.type === "AMAZON_ISSUED";
  return (
    <Facts
      facts={{
        ARN: <Copyable text={story.arn} what="the ARN" />,
        Type: inWords(story.type),
        "Additional names": story.additionalNames.join(", "),
        "Failure reason": detail.FailureReason,
        "Revocation reason": detail.RevocationReason,
        "In use by": users.length === 0 ? "Nothing" : users.map((user) => <code key={user}>{user}</code>),
        "Renewal eligibility": inWords(detail.RenewalEligibility),
        "Renewal Status": renewal && (
          <span class="row">
            <Status status={renewal.RenewalStatus} /> {renewal.RenewalStatusReason}
          </span>
        ),
        Requested: story.type !== "IMPORTED" && moment(detail.CreatedAt),
        Issued: moment(detail.IssuedAt),
        Imported: moment(detail.ImportedAt),
        "Not before": moment(detail.NotBefore),
        "Not after": moment(detail.NotAfter),
        Subject: detail.Subject,
        Issuer: detail.Issuer,
        "Private CA": detail.CertificateAuthorityArn && <code>{detail.CertificateAuthorityArn}</code>,
        "Serial number": detail.Serial && <code>{detail.Serial}</code>,
        "Public key": detail.KeyAlgorithm,
        Signature: detail.SignatureAlgorithm,
        "Transparency logging": isPublic && inWords(options?.CertificateTransparencyLoggingPreference ?? ""),
        Export: isPublic && inWords(options?.Export ?? ""),
      }}
    />
  );
}
