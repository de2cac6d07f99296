import { query } from "../../aws/operation";
import { Certificates } from "../certificates";
import { byArn, certificateResource } from "../inputs";
import { cached, certificateDetail } from "../views";

const detailOf = cached(certificateDetail);

export const describeCertificate = query({
  name: "DescribeCertificate",
  rate: 10,
  input: byArn,
  resource: certificateResource,
  run({ CertificateArn }, call) {
    const { world } = call;
    const certificate = world.use(Certificates).require(call, CertificateArn);
    const lag = world.lag("requestDetails");
    const isFresh =
      lag > 0 && certificate.status === "PENDING_VALIDATION" && world.clock.now() < certificate.createdAt + lag;
    if (!isFresh) return { Certificate: detailOf(certificate) };
    const missing = {
      DomainName: undefined,
      SubjectAlternativeNames: undefined,
      DomainValidationOptions: undefined,
      Subject: undefined,
    };
    return { Certificate: { ...detailOf(certificate), ...missing } };
  },
});
