import { command } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { isPending } from "../certificate";
import { Certificates } from "../certificates";
import { invalidState, resourceNotFound } from "../errors";
import { acmArn, certificateResource, domainInput } from "../inputs";
import { Lifecycle } from "../lifecycle/lifecycle";
import { askForApproval, openValidations, withOpenValidation } from "../validation/mail";
import { checkValidationDomain } from "./request-certificate";

export const resendValidationEmail = command({
  name: "ResendValidationEmail",
  rate: 1,
  input: structure({
    CertificateArn: required(acmArn),
    Domain: required(domainInput),
    ValidationDomain: required(domainInput),
  }),
  resource: certificateResource,
  run({ CertificateArn, Domain, ValidationDomain }, call) {
    const { world, account } = call;
    const certificate = world.use(Certificates).require(call, CertificateArn);
    const open = openValidations(certificate);
    if (open.length === 0) throw invalidState(`Certificate ${CertificateArn} is not in pending validation state`);
    if (!certificate.isReviewed) throw invalidState("The certificate request is still in progress. Try again later");
    const validation = open.find(({ domain }) => domain === Domain.toLowerCase());
    if (!validation)
      throw resourceNotFound(
        `Could not find certificate ${CertificateArn} with domain ${Domain} in account ${account}`,
      );
    if (validation.method !== "EMAIL")
      throw invalidState(`Certificate ${CertificateArn} is not using EMAIL validation for domain ${Domain}`);
    checkValidationDomain(Domain, ValidationDomain);
    if (!isPending(validation))
      throw invalidState(`Certificate ${CertificateArn} is not in pending validation state for domain ${Domain}`);
    // The validation domain holds for this call alone, so Describe goes on showing the first recipients.
    const mail = askForApproval(world, certificate, {
      ...validation,
      validationDomain: ValidationDomain.toLowerCase(),
    });
    if (!validation.mail) world.use(Lifecycle).save(withOpenValidation(certificate, { ...validation, mail }));
    return {};
  },
});
