import type { Router } from "express";
import type { CertificateOverview, DnsAnswer, Overview } from "../../../common/overview";
import { quote } from "../../../common/text";
import type { Certificate } from "../../acm/certificate";
import { Certificates } from "../../acm/certificates";
import { explainCertificate } from "../../acm/explain";
import { identifyRecord } from "../../world/dns/outside-dns";
import { Resolver } from "../../world/dns/resolver";
import { isoSeconds } from "../../world/events";
import type { World } from "../../world/world";
import { notFound, parameterOf, requiredParameter } from "./bodies";
import type { Host } from "./host";

/** Views across all accounts and regions, which no AWS call gives. */
export function overviewRoutes(router: Router, { world }: Host): void {
  router.get("/resources", async (request, response) => {
    const subject = parameterOf(request, "subject");
    const overview: Overview = {
      certificates: certificatesOf(world, subject).map((certificate) => describe(world, certificate)),
      stacks: await stacksOf(world, subject),
    };
    if (subject && overview.certificates.length + overview.stacks.length === 0) {
      throw notFound(`No certificate or stack goes by ${quote(subject)}. \`localacm list\` shows what there is.`);
    }
    response.json(overview);
  });

  router.get("/resolve", (request, response) => {
    const [name, type] = identifyRecord(requiredParameter(request, "name"), requiredParameter(request, "type"));
    const { values, steps } = world.use(Resolver).resolve(name, type);
    const answer: DnsAnswer = {
      values: [...values],
      steps: steps.map(({ name, zone, records }) => ({
        name,
        zone: zone && { id: zone.id, name: zone.name, account: zone.account },
        records: records.map(({ type, values, alias }) => ({ type, values, alias: alias?.DNSName })),
      })),
    };
    response.json(answer);
  });
}

function certificatesOf(world: World, subject: string | undefined): Certificate[] {
  const certificates = world.use(Certificates);
  if (subject !== undefined) return [certificates.get(subject) ?? certificates.named(subject)].flat();
  return certificates.table
    .all()
    .filter(({ isDeleted }) => !isDeleted)
    .sort((a, b) => a.sequence - b.sequence);
}

function describe(world: World, certificate: Certificate): CertificateOverview {
  const { arn, domainName = "", account, region, status, type, names, body, renewal, users } = certificate;
  return {
    ...{ arn, name: domainName, account, region, status, type, names },
    notAfter: body && isoSeconds(body.notAfter),
    renewalStatus: renewal?.status,
    inUseBy: users.map((user) => user.arn),
    findings: explainCertificate(world, certificate),
  };
}

async function stacksOf(world: World, subject: string | undefined): Promise<Overview["stacks"]> {
  if (!world.store.holds("stacks")) return [];
  const [{ Ledger }, { explainStack }] = await Promise.all([
    import("../../cloudformation/ledger"),
    import("../../cloudformation/findings"),
  ]);
  return world
    .use(Ledger)
    .stacks.all()
    .filter(({ id, name, status }) => id === subject || (status !== "DELETE_COMPLETE" && name === (subject ?? name)))
    .sort((a, b) => a.sequence - b.sequence)
    .map((stack) => {
      const { id, name, account, region, status } = stack;
      return { arn: id, name, account, region, status, findings: explainStack(world, stack) };
    });
}
