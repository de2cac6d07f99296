import { waitUntilStackUpdateComplete } from "@aws-sdk/client-cloudformation";
import fc from "fast-check";
import { BALANCER, body, failing, listener, parameters, stacks, topic, validated, waiting } from "./support";

const site = (Certificate, more = {}) => ({
  Resources: { Certificate, Balancer: BALANCER, Listener: listener(), ...more },
  Outputs: { Arn: { Value: { Ref: "Certificate" } } },
});
const parameter = (Value, more = {}) => ({
  Type: "AWS::SSM::Parameter",
  Properties: { Name: "/p", Type: "String", Value },
  ...more,
});
const REPLACING = "Requested update requires the creation of a new physical resource; hence creating one.";

describe("a failed creation", () => {
  const template = {
    First: topic(),
    Waits: waiting(),
    Bad: failing({ DependsOn: "First" }),
    Never: topic({}, { DependsOn: "Bad" }),
  };

  test("cancels what runs and rolls back in reverse order, and can then only be deleted", async () => {
    const aws = await stacks();
    expect(await aws.create(template, { ClientRequestToken: "mine" })).toBe("ROLLBACK_COMPLETE");
    const story = await aws.story();
    expect(story.slice(story.findIndex((line) => line.startsWith("Bad CREATE_FAILED")) + 1)).toEqual([
      "Waits CREATE_FAILED Resource creation cancelled",
      "site ROLLBACK_IN_PROGRESS The following resource(s) failed to create: [Bad, Waits]. Rollback requested by user.",
      "Bad DELETE_COMPLETE",
      "Waits DELETE_IN_PROGRESS",
      "Waits DELETE_COMPLETE",
      "First DELETE_IN_PROGRESS",
      "First DELETE_COMPLETE",
      "site ROLLBACK_COMPLETE",
    ]);
    expect(new Set((await aws.events()).map((event) => event.ClientRequestToken))).toEqual(new Set(["mine"]));
    await expect(aws.update({ First: topic() })).rejects.toThrow(
      /is in ROLLBACK_COMPLETE state and can not be updated\.$/,
    );
    expect(await aws.remove()).toBe("DELETE_COMPLETE");
  });

  test("deletes the stack, with OnFailure DELETE", async () => {
    const aws = await stacks();
    expect(await aws.create(template, { OnFailure: "DELETE" })).toBe("DELETE_COMPLETE");
    await expect(aws.cfn.describeStacks({ StackName: "site" })).rejects.toThrow(/^Stack with id site does not exist$/);
  });

  test("stays, without a rollback, to be put right or rolled back later", async () => {
    const aws = await stacks();
    expect(await aws.create(template, { DisableRollback: true })).toBe("CREATE_FAILED");
    const first = await aws.physicalId("First");
    const mended = { ...template, Waits: validated(), Bad: validated("b.example.com") };
    await expect(aws.update(mended)).rejects.toThrow("non-terminal [CREATE_FAILED] state");
    expect(await aws.update(mended, { DisableRollback: true })).toBe("UPDATE_COMPLETE");
    expect([await aws.physicalId("First"), (await aws.certificates()).sort()]).toEqual([
      first,
      ["b.example.com", "www.example.com"],
    ]);

    await aws.create(template, { StackName: "other", OnFailure: "DO_NOTHING" });
    await aws.cfn.rollbackStack({ StackName: "other" });
    expect(await aws.status("other")).toBe("ROLLBACK_COMPLETE");
  });
});

describe("an update", () => {
  test("replaces a certificate in use: the new one waits, the listener moves, the old one goes", async () => {
    const aws = await stacks();
    await aws.create(site(validated()));
    const old = await aws.certificateOf();
    expect(await aws.update(site(waiting()))).toBe("UPDATE_IN_PROGRESS");
    expect(await aws.outputs()).toEqual({ Arn: old.CertificateArn });
    await expect(aws.remove()).rejects.toThrow("cannot be deleted while in status UPDATE_IN_PROGRESS");

    await aws.validateByHand();
    await waitUntilStackUpdateComplete({ client: aws.cfn, maxWaitTime: 60 }, { StackName: "site" });
    expect(await aws.story()).toEqual([
      "site UPDATE_IN_PROGRESS User Initiated",
      `Certificate UPDATE_IN_PROGRESS ${REPLACING}`,
      "Certificate UPDATE_IN_PROGRESS Resource creation Initiated",
      "Certificate UPDATE_IN_PROGRESS Content of DNS",
      "Certificate UPDATE_COMPLETE",
      "Listener UPDATE_IN_PROGRESS",
      "Listener UPDATE_COMPLETE",
      "site UPDATE_COMPLETE_CLEANUP_IN_PROGRESS",
      "Certificate DELETE_IN_PROGRESS",
      "Certificate DELETE_COMPLETE",
      "site UPDATE_COMPLETE",
    ]);
    expect((await aws.events()).at(-2).PhysicalResourceId).toBe(old.CertificateArn);
    expect(await aws.certificateOf()).toMatchObject({
      CertificateArn: (await aws.outputs()).Arn,
      InUseBy: old.InUseBy,
    });
    expect(await aws.certificates()).toEqual(["wait.example.com"]);
  });

  test.each([
    ["is cancelled", (aws) => aws.cfn.cancelUpdateStack({ StackName: "site" })],
    ["times out", (aws) => aws.advance("12h")],
  ])("that never validates goes back when it %s", async (_case, end) => {
    const aws = await stacks();
    const template = site(validated(), { Value: parameter("old") });
    await aws.create(template);
    const old = await aws.certificateOf();
    await aws.update(site(waiting(), { Value: parameter("new"), Added: topic() }));
    await end(aws);
    expect(await aws.status()).toBe("UPDATE_ROLLBACK_COMPLETE");
    expect([await aws.certificateOf(), await aws.certificates()]).toEqual([old, ["www.example.com"]]);
    expect((await aws.ssm.getParameter({ Name: "/p" })).Parameter?.Value).toBe("old");
    expect((await aws.cfn.getTemplate({ StackName: "site" })).TemplateBody).toBe(body(template));
    await expect(aws.resource("Added")).rejects.toThrow("Resource Added does not exist");
    expect(await aws.codes()).toEqual(["RECORD_MISSING"]);
    await expect(aws.update(template)).rejects.toThrow(/^No updates are to be performed\.$/);
  });

  test("that fails late moves the listener back before it deletes the new certificate", async () => {
    const aws = await stacks();
    await aws.create(site(validated()));
    const old = await aws.certificateOf();
    await aws.update(site(validated("new.example.com"), { Bad: failing({ DependsOn: "Listener" }) }));
    const story = await aws.story();
    expect(story.slice(story.findIndex((line) => line.includes("UPDATE_ROLLBACK_IN_PROGRESS")))).toEqual([
      "site UPDATE_ROLLBACK_IN_PROGRESS The following resource(s) failed to create: [Bad].",
      "Certificate UPDATE_COMPLETE",
      "Listener UPDATE_IN_PROGRESS",
      "Listener UPDATE_COMPLETE",
      "site UPDATE_ROLLBACK_COMPLETE_CLEANUP_IN_PROGRESS",
      "Bad DELETE_COMPLETE",
      "Certificate DELETE_IN_PROGRESS",
      "Certificate DELETE_COMPLETE",
      "site UPDATE_ROLLBACK_COMPLETE",
    ]);
    expect([await aws.certificateOf(), await aws.certificates()]).toEqual([old, ["www.example.com"]]);
  });

  test("tries three times to delete an old certificate that is used elsewhere, and completes", async () => {
    const aws = await stacks();
    await aws.create(site(validated()));
    await aws.control("PUT", "usage", {
      certificateArn: await aws.physicalId("Certificate"),
      resourceArn: "arn:aws:x:::other",
    });
    expect(await aws.update(site(validated("new.example.com")))).toBe("UPDATE_COMPLETE");
    expect((await aws.story()).filter((line) => line.includes("DELETE_FAILED"))).toHaveLength(3);
    expect((await aws.describe()).StackStatusReason).toBe(
      "Update successful. One or more resources could not be deleted.",
    );
    expect(await aws.codes()).toEqual(["IN_USE"]);
  });

  test.each([[[]], [["Value"]]])("whose rollback fails is continued, skipping %j", async (ResourcesToSkip) => {
    const aws = await stacks();
    await aws.create({ Value: parameter("old") });
    await aws.update({ Value: parameter("new"), Waits: waiting() });
    await aws.control("POST", "faults", { action: "ssm:PutParameter", error: "InternalFailure", times: 1 });
    await aws.cfn.cancelUpdateStack({ StackName: "site" });
    expect(await aws.status()).toBe("UPDATE_ROLLBACK_FAILED");
    await aws.cfn.continueUpdateRollback({ StackName: "site", ResourcesToSkip });
    expect(await aws.status()).toBe("UPDATE_ROLLBACK_COMPLETE");
    expect((await aws.ssm.getParameter({ Name: "/p" })).Parameter?.Value).toBe(ResourcesToSkip.length ? "new" : "old");
  });

  test("without a rollback stops, and replaces nothing", async () => {
    const aws = await stacks();
    await aws.create(site(validated()));
    expect(await aws.update(site(validated("new.example.com")), { DisableRollback: true })).toBe("UPDATE_FAILED");
    expect(await aws.failure()).toBe("Replacement type updates not supported on stack with disable-rollback.");
    await aws.cfn.rollbackStack({ StackName: "site" });
    expect(await aws.status()).toBe("UPDATE_ROLLBACK_COMPLETE");
  });

  test("takes a parameter's default unless told to keep its value, and cannot change a type", async () => {
    const aws = await stacks();
    const template = {
      Parameters: { P: { Type: "String", Default: "default" } },
      Resources: { A: topic({ DisplayName: { Ref: "P" } }) },
    };
    await aws.create(template, parameters({ P: "given" }));
    await expect(aws.update(template, { Parameters: [{ ParameterKey: "P", UsePreviousValue: true }] })).rejects.toThrow(
      "No updates",
    );
    await aws.cfn.updateStack({ StackName: "site", UsePreviousTemplate: true });
    expect((await aws.describe()).Parameters).toEqual(parameters({ P: "default" }).Parameters);
    await expect(aws.update({ A: waiting() })).rejects.toThrow(
      "modifies resource type of the following resources: [A]",
    );
  });
});

describe("a deletion", () => {
  test("cancels a creation that waits, and frees the name", async () => {
    const aws = await stacks();
    await aws.create({ Certificate: waiting() });
    const { StackId } = await aws.describe();
    expect(await aws.remove()).toBe("DELETE_COMPLETE");
    expect(await aws.certificates()).toEqual([]);
    await aws.create({ A: topic() });
    expect((await aws.cfn.listStacks({})).StackSummaries).toMatchObject([
      { StackStatus: "CREATE_COMPLETE" },
      { StackId, StackStatus: "DELETE_COMPLETE" },
    ]);
    expect((await aws.cfn.describeStacks({})).Stacks).toHaveLength(1);
    await aws.advance("90d");
    expect((await aws.cfn.listStacks({})).StackSummaries).toHaveLength(1);
  });

  test("that fails keeps what the failed resource needs, and is tried again", async () => {
    const aws = await stacks();
    await aws.create({
      Needed: topic(),
      Other: topic(),
      Certificate: validated(undefined, {}, { DependsOn: "Needed" }),
    });
    await expect(aws.remove({ RetainResources: ["Other"] })).rejects.toThrow(
      "only when the stack is in the DELETE_FAILED state",
    );
    const usage = { certificateArn: await aws.physicalId("Certificate"), resourceArn: "arn:aws:x:::other" };
    await aws.control("PUT", "usage", usage);
    expect(await aws.remove()).toBe("DELETE_FAILED");
    expect(await aws.failure()).toContain(
      `Certificate ${usage.certificateArn} in account 000000000000 is in use. (Service: AWSCertificateManager;`,
    );
    const { StackResources } = await aws.cfn.describeStackResources({ PhysicalResourceId: usage.certificateArn });
    expect(StackResources!.map((resource) => resource.ResourceStatus)).toEqual([
      "DELETE_FAILED",
      "CREATE_COMPLETE",
      "DELETE_COMPLETE",
    ]);
    expect(await aws.remove({ DeletionMode: "FORCE_DELETE_STACK" })).toBe("DELETE_COMPLETE");
    expect(await aws.certificates()).toHaveLength(1);
  });

  test("is refused under termination protection", async () => {
    const aws = await stacks();
    await aws.create({ A: topic() }, { EnableTerminationProtection: true });
    await expect(aws.remove()).rejects.toThrow("Stack [site] cannot be deleted while TerminationProtection is enabled");
    await aws.cfn.updateTerminationProtection({ StackName: "site", EnableTerminationProtection: false });
    expect(await aws.remove()).toBe("DELETE_COMPLETE");
  });

  test.each([
    [{ DeletionPolicy: "Retain" }, [1, 0, 1]],
    [{ DeletionPolicy: "RetainExceptOnCreate" }, [0, 0, 1]],
    [{ DeletionPolicy: "Snapshot", UpdateReplacePolicy: "Retain" }, [0, 1, 0]],
  ])("with %j leaves %j certificates after a rollback, a replacement and a deletion", async (policy, expected) => {
    const aws = await stacks();
    await aws.create(
      { C: validated("a.example.com", {}, policy), Bad: failing({ DependsOn: "C" }) },
      { StackName: "other" },
    );
    await aws.create({ C: validated("b.example.com", {}, policy) });
    await aws.update({ C: validated("c.example.com", {}, policy) });
    await aws.remove();
    const left = await aws.certificates();
    expect([..."abc"].map((label) => Number(left.includes(`${label}.example.com`)))).toEqual(expected);
  });
});

describe("exports", () => {
  const exporter = (name) => ({
    Resources: { Certificate: validated(name) },
    Outputs: { Arn: { Value: { Ref: "Certificate" }, Export: { Name: "arn" } } },
  });
  const importer = { Balancer: BALANCER, Listener: listener({ "Fn::ImportValue": "arn" }) };

  test("a certificate that is imported elsewhere can be neither replaced nor deleted", async () => {
    const aws = await stacks();
    await aws.create(exporter("a.example.com"));
    expect(await aws.create(importer, { StackName: "user" })).toBe("CREATE_COMPLETE");
    expect((await aws.cfn.listExports({})).Exports).toMatchObject([
      { Name: "arn", Value: await aws.physicalId("Certificate") },
    ]);
    expect((await aws.cfn.listImports({ ExportName: "arn" })).Imports).toEqual(["user"]);

    expect(await aws.update(exporter("b.example.com"))).toBe("UPDATE_ROLLBACK_COMPLETE");
    expect(await aws.story()).toContain(
      "site UPDATE_ROLLBACK_IN_PROGRESS Export arn cannot be updated as it is in use by user",
    );
    expect([await aws.codes(), await aws.certificates()]).toEqual([["EXPORT_IN_USE"], ["a.example.com"]]);
    await aws.update({ Certificate: validated("a.example.com") });
    expect(await aws.story()).toContain(
      "site UPDATE_ROLLBACK_IN_PROGRESS Export arn cannot be deleted as it is in use by user",
    );
    expect(await aws.remove()).toBe("UPDATE_ROLLBACK_COMPLETE");
    expect((await aws.describe()).StackStatusReason).toBe(
      "Delete canceled. Cannot delete export arn as it is in use by user.",
    );

    await aws.remove({ StackName: "user" });
    expect(await aws.remove()).toBe("DELETE_COMPLETE");
    expect((await aws.cfn.listExports({})).Exports).toEqual([]);
  });

  test("Fn::GetStackOutput takes a certificate's ARN from a stack in another region", async () => {
    const aws = await stacks();
    await aws.create(exporter("a.example.com"));
    const far = aws.in({ region: "eu-west-1" });
    const output = (OutputName) => ({ "Fn::GetStackOutput": { StackName: "site", Region: "us-east-1", OutputName } });
    await far.create({ Value: parameter(output("Arn")) });
    expect((await far.ssm.getParameter({ Name: "/p" })).Parameter?.Value).toBe(await aws.physicalId("Certificate"));
    await far.update({ Value: parameter(output("Other")) });
    expect(await far.failure()).toBe("No output named Other found in stack site");
  });

  test("a name is exported once, and only to its own account and region", async () => {
    const aws = await stacks();
    await aws.create(exporter("a.example.com"));
    await aws.create(exporter("b.example.com"), { StackName: "twin" });
    expect(await aws.story("twin")).toContain(
      "twin ROLLBACK_IN_PROGRESS Export with name arn is already exported by stack site. Rollback requested by user.",
    );
    for (const other of [aws.in({ region: "eu-west-1" }), aws.in({ account: "111111111111" })]) {
      await expect(other.describe((await aws.describe()).StackId)).rejects.toThrow("does not exist");
      await other.create(importer);
      expect(await other.story()).toContain(
        "site ROLLBACK_IN_PROGRESS No export named arn found. Rollback requested by user.",
      );
    }
  });
});

describe("change sets", () => {
  const propose = async (aws, ChangeSetName, template, ChangeSetType?) => {
    const { Id } = await aws.cfn.createChangeSet({
      StackName: "site",
      ChangeSetName,
      ChangeSetType,
      TemplateBody: body(template),
    });
    return aws.cfn.describeChangeSet({ ChangeSetName: Id });
  };
  const summary = ({ Changes }) =>
    Changes.map(({ ResourceChange: { Action, LogicalResourceId, Replacement = "" } }) =>
      `${Action} ${LogicalResourceId} ${Replacement}`.trim(),
    );

  test("one makes a stack under review, and executing it discards the others", async () => {
    const aws = await stacks();
    await expect(propose(aws, "a", { A: topic() })).rejects.toThrow("Stack [site] does not exist");
    const first = await propose(aws, "a", { Certificate: waiting() }, "CREATE");
    await propose(aws, "b", { A: topic() }, "CREATE");
    expect(first).toMatchObject({ Status: "CREATE_COMPLETE", ExecutionStatus: "AVAILABLE" });
    expect([await aws.status(), summary(first)]).toEqual(["REVIEW_IN_PROGRESS", ["Add Certificate"]]);

    await aws.cfn.executeChangeSet({ ChangeSetName: first.ChangeSetId });
    expect((await aws.cfn.listChangeSets({ StackName: "site" })).Summaries).toMatchObject([
      { ChangeSetName: "a", ExecutionStatus: "EXECUTE_IN_PROGRESS" },
    ]);
    await expect(aws.cfn.describeChangeSet({ StackName: "site", ChangeSetName: "b" })).rejects.toMatchObject({
      name: "ChangeSetNotFoundException",
      message: "ChangeSet [b] does not exist",
    });
    await aws.validateByHand();
    expect((await aws.cfn.describeChangeSet({ ChangeSetName: first.ChangeSetId })).ExecutionStatus).toBe(
      "EXECUTE_COMPLETE",
    );
  });

  test("one shows what a replacement ripples to, and an empty one fails", async () => {
    const aws = await stacks();
    const template = site(validated(), { Gone: topic() });
    await aws.create(template);
    expect(summary(await propose(aws, "a", site(waiting(), { New: topic() }))).sort()).toEqual([
      "Add New",
      "Modify Certificate True",
      "Modify Listener False",
      "Remove Gone",
    ]);
    expect(await propose(aws, "outputs", { ...template, Outputs: {} })).toMatchObject({
      Status: "CREATE_COMPLETE",
      Changes: [],
    });
    expect(await propose(aws, "empty", template)).toMatchObject({
      Status: "FAILED",
      ExecutionStatus: "UNAVAILABLE",
      StatusReason:
        "The submitted information didn't contain changes. Submit different information to create a change set.",
    });
    await expect(aws.cfn.executeChangeSet({ StackName: "site", ChangeSetName: "empty" })).rejects.toThrow(
      "status of [FAILED]",
    );
  });

  test("a name that is taken is refused, even by an empty one", async () => {
    const aws = await stacks();
    await aws.create({ A: topic() });
    await propose(aws, "next", { A: topic() });
    await expect(propose(aws, "next", { B: topic() })).rejects.toMatchObject({
      name: "AlreadyExistsException",
      message: "ChangeSet [next] already exists",
    });
  });

  test.each([
    ["found no change", { A: topic() }, "UNAVAILABLE"],
    ["did not execute its own", { B: topic() }, "AVAILABLE"],
  ])("the AWS CLI deploys in the same second as a deploy that %s", async (_, template, ExecutionStatus) => {
    const aws = await stacks();
    const ChangeSetName = "awscli-cloudformation-package-deploy-1700000000";
    await aws.create({ A: topic() });
    const earlier = await propose(aws, ChangeSetName, template);
    const later = await propose(aws, ChangeSetName, { C: topic() });
    expect(await aws.cfn.describeChangeSet({ ChangeSetName: earlier.ChangeSetId })).toMatchObject({ ExecutionStatus });
    expect(await aws.cfn.describeChangeSet({ StackName: "site", ChangeSetName })).toMatchObject({
      ChangeSetId: later.ChangeSetId,
    });
    await aws.cfn.executeChangeSet({ ChangeSetName: later.ChangeSetId });
    expect([await aws.status(), await aws.physicalId("C")]).toEqual(["UPDATE_COMPLETE", expect.any(String)]);
  });
});

describe("nested stacks", () => {
  const nested = (key, Parameters = {}, more = {}) => ({
    Type: "AWS::CloudFormation::Stack",
    Properties: { TemplateURL: `https://templates.s3.amazonaws.com/${key}`, Parameters },
    ...more,
  });
  const withTemplates = async (templates) => {
    const aws = await stacks();
    await aws.s3.createBucket({ Bucket: "templates" });
    for (const [Key, template] of Object.entries(templates))
      await aws.s3.putObject({ Bucket: "templates", Key, Body: body(template) });
    return aws;
  };
  const issuing = (Certificate) => ({
    Parameters: { Name: { Type: "String" } },
    Resources: { Certificate },
    Outputs: { Arn: { Value: { Ref: "Certificate" } } },
  });
  const templates = { waits: issuing(waiting({ Ref: "Name" })), validates: issuing(validated({ Ref: "Name" })) };
  const parent = (key, Name, more = {}) => ({
    Child: nested(key, { Name }),
    Balancer: BALANCER,
    Listener: listener({ "Fn::GetAtt": "Child.Outputs.Arn" }),
    ...more,
  });

  test("the parent waits for its child, and says why", async () => {
    const aws = await withTemplates(templates);
    expect(await aws.create(parent("waits", "a.example.com"))).toBe("CREATE_IN_PROGRESS");
    expect(await aws.findings()).toMatchObject([{ code: "RECORD_MISSING", logicalId: "Child/Certificate" }]);
    await aws.validateByHand(await aws.physicalId("Child"));
    expect(await aws.status()).toBe("CREATE_COMPLETE");
    expect([await aws.remove(), await aws.certificates()]).toEqual(["DELETE_COMPLETE", []]);
  });

  test("a child keeps its old certificate until the parent has moved on, or gone back", async () => {
    const aws = await withTemplates(templates);
    await aws.create(parent("validates", "a.example.com"));
    const child = await aws.physicalId("Child");
    const states = async () => [await aws.status(), await aws.status(child), await aws.certificates()];
    await aws.update(parent("validates", "b.example.com"));
    expect(await states()).toEqual(["UPDATE_COMPLETE", "UPDATE_COMPLETE", ["b.example.com"]]);

    const rolledBack = ["UPDATE_ROLLBACK_COMPLETE", "UPDATE_ROLLBACK_COMPLETE", ["b.example.com"]];
    await aws.update(parent("validates", "c.example.com", { Bad: failing({ DependsOn: "Listener" }) }));
    expect(await states()).toEqual(rolledBack);
    await aws.update(parent("validates", "not a name"));
    expect(await states()).toEqual(rolledBack);
    await aws.update(parent("waits", "d.example.com"));
    await aws.cfn.cancelUpdateStack({ StackName: "site" });
    expect(await states()).toEqual(rolledBack);
  });

  test("a child's failure rolls the parent back, as does a template that nests itself", async () => {
    const aws = await withTemplates({ ...templates, self: { A: nested("self"), B: nested("self") } });
    expect(await aws.create(parent("validates", "not a name"))).toBe("ROLLBACK_COMPLETE");
    expect(await aws.failure()).toMatch(
      /^Embedded stack arn:\S+ was not successfully created: The following resource\(s\) failed to create: \[Certificate\]/,
    );
    expect(await aws.create({ A: nested("self") }, { StackName: "endless" })).toBe("ROLLBACK_COMPLETE");
    expect((await aws.findings("endless"))[0].message).toContain("nests itself without end");
    expect((await aws.cfn.describeStacks({})).Stacks).toHaveLength(2);
  });
});

test("whatever is done to a stack, it comes to rest with the certificates of its template, and leaves none behind", async () => {
  const kind = fc.constantFrom("absent", "a", "b", "waits", "fails", "topic");
  const deployment = fc.record({
    kinds: fc.array(kind, { minLength: 3, maxLength: 3 }),
    reversed: fc.boolean(),
    DisableRollback: fc.boolean(),
  });
  const step = fc.tuple(deployment, fc.constantFrom("time out", "cancel"));
  const templateOf = ({ kinds, reversed }) => {
    const resources: any = { Balancer: BALANCER };
    let DependsOn: string[] = [];
    for (const at of reversed ? [2, 1, 0] : [0, 1, 2]) {
      const [name, domain] = [`${kinds[at] === "topic" ? "T" : "C"}${at}`, `${kinds[at]}${at}.example.com`];
      if (kinds[at] === "absent") continue;
      resources[name] = {
        ...({ waits: waiting(domain), fails: failing(), topic: topic() }[kinds[at]] ?? validated(domain)),
        DependsOn,
      };
      if (kinds[at] !== "topic") resources.Listener = listener({ Ref: name });
      DependsOn = [name];
    }
    return resources;
  };
  const aws = await stacks();
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 4 }), async (steps) => {
      await aws.control("POST", "reset");
      await aws.create({ Balancer: BALANCER });
      for (const [wanted, end] of steps) {
        await aws.update(templateOf(wanted), { DisableRollback: wanted.DisableRollback }).catch((error) => {
          expect(error.message).toBe("No updates are to be performed.");
        });
        if ((await aws.status()) === "UPDATE_IN_PROGRESS")
          await (end === "cancel" ? aws.cfn.cancelUpdateStack({ StackName: "site" }) : aws.advance("12h"));
        if ((await aws.status()) === "UPDATE_FAILED") await aws.cfn.rollbackStack({ StackName: "site" });
        expect(await aws.status()).toMatch(/_COMPLETE$/);
        const { Resources } = JSON.parse((await aws.cfn.getTemplate({ StackName: "site" })).TemplateBody!);
        const names = Object.values(Resources).flatMap((resource: any) => resource.Properties?.DomainName ?? []);
        expect((await aws.certificates()).sort()).toEqual(names.sort());
      }
      expect([await aws.remove(), await aws.certificates()]).toEqual(["DELETE_COMPLETE", []]);
    }),
    { seed: 4, numRuns: 25 },
  );
}, 120_000);
