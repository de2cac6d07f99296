import { join } from "node:path";
import { createZone, LOAD_BALANCER, request, writeRecord } from "./support/acm";
import { backend, connect } from "./support/backend";
import { ROOT, run } from "./support/tools";

test("dns writes outside AWS, and resolves through hosted zones too", async () => {
  const aws = await backend();
  const { dns, explain } = aws.server;
  const certificate = await request(aws);
  const [{ Name, Type, Value }] = await certificate.records();
  await dns.set(Name, Type, Value);
  expect([await certificate.status(), await explain("example.com")]).toEqual(["ISSUED", []]);
  await dns.delete(Name, Type);
  expect(await explain(certificate.arn)).toMatchObject([{ code: "RECORD_MISSING" }]);

  await writeRecord(aws, await createZone(aws), { Name: "www.example.com", Type: "CNAME", Value: "a.example.net" });
  await dns.set("*.example.net", "A", ["192.0.2.1", "192.0.2.2"]);
  expect(await dns.resolve("www.example.com", "A")).toEqual(["192.0.2.1", "192.0.2.2"]);
});

test("mail, usage, events and reset, on a backend with a token", async () => {
  const { server } = await backend({ token: "secret" });
  const certificate = await request(connect(server.endpoint, server.clientConfig), "example.com", {
    ValidationMethod: "EMAIL",
  });
  const [message] = await server.mail.list();
  expect(message).toMatchObject({ to: "admin@example.com", domain: "example.com", certificateArn: certificate.arn });
  await server.mail.approve(message.id);
  await server.usage.attach(certificate.arn, LOAD_BALANCER);
  expect(await certificate.detail()).toMatchObject({ Status: "ISSUED", InUseBy: [LOAD_BALANCER] });
  await server.usage.release(certificate.arn, LOAD_BALANCER);
  await server.clock.advance("400d");
  expect((await server.events(certificate.arn)).map((event) => event["detail-type"])).toContain(
    "ACM Certificate Expired",
  );
  expect([(await server.events()).length > 0, await server.events(LOAD_BALANCER)]).toEqual([true, []]);

  await server.reset();
  expect([await server.mail.list(), await server.events()]).toEqual([[], []]);
  expect(server.clock.now().getTime()).toBeLessThanOrEqual(Date.now());
});

test("faults strike calls and names until they are cleared", async () => {
  const aws = await backend();
  await aws.server.faults.add({ action: "acm:ListCertificates", error: "ThrottlingException" });
  await aws.server.faults.add({ domain: "example.com", failureReason: "CAA_ERROR" });
  await expect(aws.acm.listCertificates({})).rejects.toMatchObject({ name: "ThrottlingException" });
  expect(await (await request(aws)).detail()).toMatchObject({ Status: "FAILED", FailureReason: "CAA_ERROR" });
  await aws.server.faults.clear();
  expect((await aws.acm.listCertificates({})).CertificateSummaryList).toHaveLength(1);
});

test("a mistake rejects, with its cause", async () => {
  const { clock, dns, mail, usage, faults, explain } = (await backend()).server;
  await expect(clock.advance("72")).rejects.toThrow("is not a duration");
  await expect(dns.set("", "A", "192.0.2.1")).rejects.toThrow("needs a name");
  await expect(dns.set("example.com", "../../reset", "x")).rejects.toThrow("is not a record type");
  await expect(dns.resolve("example..com", "A")).rejects.toThrow("is not a DNS name");
  await expect(mail.approve("none")).rejects.toThrow('There is no message "none"');
  await expect(usage.attach("none", LOAD_BALANCER)).rejects.toThrow('There is no certificate "none"');
  await expect(faults.add({ action: "acm:Describe", error: "Oops" })).rejects.toThrow('"Describe" is not modelled');
  await expect(explain("none")).rejects.toThrow('"none"');
});

test("the jest example passes, and jest ends by itself", async () => {
  const config = JSON.stringify({ rootDir: join(ROOT, "examples", "jest"), transform: {} });
  const { code, stderr } = await run(process.execPath, [
    require.resolve("jest/bin/jest"),
    "--config",
    config,
    "--no-colors",
  ]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringMatching(/Tests: +4 passed, 4 total/) });
  expect(stderr).not.toContain("did not exit");
}, 60_000);
