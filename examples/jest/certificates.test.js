const { ACMClient } = require("@aws-sdk/client-acm");
const { startServer } = require("localacm/server");
const { health, requestCertificate } = require("./certificates");

const LOAD_BALANCER = "arn:aws:elasticloadbalancing:us-east-1:000000000000:loadbalancer/app/web/50dc6c495c0c9188";

let backend;
let acm;
let record;

beforeAll(async () => {
  backend = await startServer();
  acm = new ACMClient(backend.clientConfig);
});
beforeEach(() => backend.reset());
afterAll(() => backend.close());

/** Stands for the API of a DNS host. */
function writeRecord(written) {
  record = written;
  return backend.dns.set(record.Name, record.Type, record.Value);
}

/** Issued, in use, and 30 days from its end. `meanwhile` runs before the time passes. */
async function agedCertificate(meanwhile = () => {}) {
  const arn = await requestCertificate(acm, "example.com", writeRecord);
  await backend.usage.attach(arn, LOAD_BALANCER);
  await meanwhile();
  const { daysLeft } = await health(acm, arn, backend.clock.now());
  await backend.clock.advance(`${daysLeft - 30}d`);
  return arn;
}

test("a certificate is issued, and renews by itself", async () => {
  const arn = await agedCertificate();
  const { status, daysLeft } = await health(acm, arn, backend.clock.now());
  expect(status).toBe("ISSUED");
  expect(daysLeft).toBeGreaterThan(100);
  expect(await backend.explain(arn)).toEqual([]);
});

test("the monitor notices a renewal that is stuck because the record was tidied away", async () => {
  const arn = await agedCertificate(() => backend.dns.delete(record.Name, record.Type));
  expect(await health(acm, arn, backend.clock.now())).toMatchObject({ status: "ISSUED", isRenewalStuck: true });

  await writeRecord(record);
  expect(await health(acm, arn, backend.clock.now())).toMatchObject({ status: "ISSUED", isRenewalStuck: false });
});

test("a DNS host that appends the zone's name leaves the request pending", async () => {
  const arn = await requestCertificate(acm, "example.com", (it) =>
    writeRecord({ ...it, Name: `${it.Name}example.com` }),
  );
  expect((await health(acm, arn)).status).toBe("PENDING_VALIDATION");
  expect((await backend.explain(arn))[0].code).toBe("RECORD_NAME_DOUBLED");
});

test("a request that AWS fails is reported", async () => {
  await backend.faults.add({ domain: "example.com", failureReason: "ADDITIONAL_VERIFICATION_REQUIRED" });
  await expect(requestCertificate(acm, "example.com", writeRecord)).rejects.toThrow("ADDITIONAL_VERIFICATION_REQUIRED");
});
