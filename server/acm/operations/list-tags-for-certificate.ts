import { query } from "../../aws/operation";
import { Certificates } from "../certificates";
import { byArn, certificateResource } from "../inputs";

export const listTagsForCertificate = query({
  name: "ListTagsForCertificate",
  rate: 10,
  input: byArn,
  resource: certificateResource,
  run: ({ CertificateArn }, call) => ({ Tags: call.world.use(Certificates).require(call, CertificateArn).tags }),
});
