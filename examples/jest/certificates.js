// The code under test. It knows nothing of localacm, and works the same on AWS.
const { setTimeout: sleep } = require("node:timers/promises");
const { DescribeCertificateCommand, RequestCertificateCommand } = require("@aws-sdk/client-acm");

const DAY = 24 * 60 * 60 * 1000;

/** Requests a certificate for a domain and its wildcard, and has `writeRecord` publish what proves them. */
async function requestCertificate(acm, domain, writeRecord) {
  const { CertificateArn: arn } = await acm.send(
    new RequestCertificateCommand({
      DomainName: domain,
      SubjectAlternativeNames: [`*.${domain}`],
      ValidationMethod: "DNS",
    }),
  );
  for (const record of await validationRecords(acm, arn)) await writeRecord(record);
  return arn;
}

/** AWS takes a few seconds to make the records, and gives a domain and its wildcard the same one. */
async function validationRecords(acm, arn) {
  for (;;) {
    const { Status, FailureReason, DomainValidationOptions = [] } = await describe(acm, arn);
    if (Status === "FAILED") throw new Error(`The request failed: ${FailureReason}`);
    const records = DomainValidationOptions.map((option) => option.ResourceRecord);
    if (records.length > 0 && records.every(Boolean)) return new Map(records.map((it) => [it.Name, it])).values();
    await sleep(2000);
  }
}

/** What a monitor would report. */
async function health(acm, arn, now = new Date()) {
  const { Status, RenewalSummary, NotAfter } = await describe(acm, arn);
  return {
    status: Status,
    isRenewalStuck: RenewalSummary?.RenewalStatus === "PENDING_VALIDATION",
    daysLeft: NotAfter && Math.floor((NotAfter - now) / DAY),
  };
}

async function describe(acm, arn) {
  return (await acm.send(new DescribeCertificateCommand({ CertificateArn: arn }))).Certificate;
}

module.exports = { health, requestCertificate };
