import type { Router } from "express";
import { parseArn } from "../../../common/arn";
import { canonicalName } from "../../../common/domain-names";
import { UserError } from "../../../common/errors";
import { quote } from "../../../common/text";
import { Certificates } from "../../acm/certificates";
import { Usage } from "../../acm/usage";
import { validationRecord } from "../../acm/validation/record";
import { required, string, structure } from "../../aws/shapes";
import { explain } from "../../explain";
import { PublicAuthority } from "../../pki/public-authority";
import { bodyOf, notFound, requiredParameter } from "./bodies";
import type { Host } from "./host";

const arn = required(string({ min: 1, max: 2048 }));
const usage = structure({ certificateArn: arn, resourceArn: arn, dnsName: string({ max: 255 }) });

/** What AWS keeps to itself about certificates: the roots, the users, and why they wait. */
export function certificateRoutes(router: Router, { world }: Host): void {
  const certificates = world.use(Certificates);

  router.get("/ca.pem", async (_request, response) => {
    response.type("application/x-pem-file").send(await world.use(PublicAuthority).roots());
  });

  router.all("/usage", async (request, response, next) => {
    if (request.method !== "PUT" && request.method !== "DELETE") return next();
    const { certificateArn, resourceArn, dnsName } = bodyOf(request, usage);
    if (!parseArn(resourceArn)) throw new UserError(`The resourceArn ${quote(resourceArn)} is not an ARN.`);
    if (!certificates.get(certificateArn)) throw notFound(`There is no certificate ${quote(certificateArn)}.`);
    await world.store.transact(() =>
      request.method === "PUT"
        ? world.use(Usage).attach(certificateArn, resourceArn, dnsName)
        : world.use(Usage).release(certificateArn, resourceArn),
    );
    response.json({});
  });

  router.get("/dependents", (request, response) => {
    const name = canonicalName(requiredParameter(request, "name"));
    const dependents = certificates
      .named(name.slice(name.indexOf(".") + 1))
      .filter(
        ({ status, account, validations }) =>
          (status === "ISSUED" || status === "PENDING_VALIDATION") &&
          validations.some(
            ({ method, domain }) => method === "DNS" && validationRecord(account, domain).Name === `${name}.`,
          ),
      );
    response.json({
      certificates: dependents.map(({ arn, domainName, status }) => ({ certificateArn: arn, domainName, status })),
    });
  });

  router.get("/explain", async (request, response) => {
    const subject = requiredParameter(request, "subject");
    const findings = await explain(world, subject);
    if (!findings) throw notFound(`There is no certificate, stack or certificate's domain ${quote(subject)}.`);
    response.json({ findings });
  });
}
