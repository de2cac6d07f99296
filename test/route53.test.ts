import { changeRecord, createZone, deleteRecord, expectError, writeRecord } from "./support/acm";
import { backend } from "./support/backend";

const vpc = (VPCId) => ({ VPCId, VPCRegion: "us-east-1" as const });
const set = (Name, Type, ...values) => ({ Name, Type, TTL: 60, ResourceRecords: values.map((Value) => ({ Value })) });

async function withZone() {
  const aws = await backend();
  const zone = await createZone(aws);
  const HostedZoneId = zone.id;
  return {
    aws,
    zone,
    batch: (...changes) =>
      aws.route53.changeResourceRecordSets({
        HostedZoneId,
        ChangeBatch: { Changes: changes.map(([Action, ResourceRecordSet]) => ({ Action, ResourceRecordSet })) },
      }),
    list: (input = {}) => aws.route53.listResourceRecordSets({ HostedZoneId, ...input }),
  };
}

describe("hosted zones", () => {
  test("a new zone has its name servers, NS and SOA, and belongs to the account in every region", async () => {
    const aws = await backend();
    const input = { Name: "Example.COM", CallerReference: "one", HostedZoneConfig: { Comment: "<a> & b" } };
    const { HostedZone, DelegationSet, ChangeInfo, Location, $metadata } = await aws.route53.createHostedZone(input);
    expect(HostedZone).toEqual({
      Id: expect.stringMatching(/^\/hostedzone\/Z[A-Z0-9]+$/),
      Name: "example.com.",
      CallerReference: "one",
      Config: { Comment: "<a> & b", PrivateZone: false },
      ResourceRecordSetCount: 2,
    });
    expect([$metadata.httpStatusCode, Location.endsWith(HostedZone.Id), ChangeInfo.Status]).toEqual([
      201,
      true,
      "PENDING",
    ]);
    expect(DelegationSet.NameServers.map((server) => server.replace(/^ns-\d+\.awsdns-\d\d\./, ""))).toEqual([
      "com",
      "net",
      "org",
      "co.uk",
    ]);
    expect(
      (await aws.route53.listResourceRecordSets({ HostedZoneId: HostedZone.Id })).ResourceRecordSets,
    ).toMatchObject([
      {
        Type: "NS",
        TTL: 172_800,
        ResourceRecords: DelegationSet.NameServers.map((server) => ({ Value: `${server}.` })),
      },
      { Type: "SOA", TTL: 900 },
    ]);
    expect((await aws.as({ region: "eu-west-1" }).route53.getHostedZone(HostedZone)).HostedZone).toEqual(HostedZone);
    await expectError(
      aws.as({ account: "222222222222" }).route53.getHostedZone(HostedZone),
      "NoSuchHostedZone",
      `No hosted zone found with ID: ${HostedZone.Id.slice(12)}`,
    );
    await expectError(aws.route53.createHostedZone(input), "HostedZoneAlreadyExists");
    await expectError(createZone(aws, "a..com"), "InvalidDomainName");
    expect(
      (await aws.route53.updateHostedZoneComment({ ...HostedZone, Comment: "new" })).HostedZone.Config.Comment,
    ).toBe("new");
    expect((await aws.route53.getDNSSEC({ HostedZoneId: HostedZone.Id })).Status).toEqual({
      ServeSignature: "NOT_SIGNING",
    });
  });

  test("only an empty zone is deleted, and its change stays readable", async () => {
    const { aws, zone } = await withZone();
    const record = { Name: "a.example.com", Type: "A", Value: "192.0.2.1" };
    await writeRecord(aws, zone, record);
    await expectError(aws.route53.deleteHostedZone({ Id: zone.id }), "HostedZoneNotEmpty");
    await deleteRecord(aws, zone, record);
    const { ChangeInfo } = await aws.route53.deleteHostedZone({ Id: zone.id });
    expect((await aws.route53.getChange(ChangeInfo)).ChangeInfo.Status).toBe("INSYNC");
    expect((await aws.route53.getHostedZoneCount({})).HostedZoneCount).toBe(0);
    await expectError(aws.route53.getChange({ Id: "C1" }), "NoSuchChange");
  });

  test("lists page; by name they start at the name and do not filter", async () => {
    const aws = await backend();
    for (const name of ["example.org", "b.example.com", "example.net", "example.com"]) await createZone(aws, name);
    const first = await aws.route53.listHostedZonesByName({ DNSName: "a.example.com", MaxItems: 2 });
    expect([first.HostedZones.map((zone) => zone.Name), first.NextDNSName]).toEqual([
      ["b.example.com.", "example.net."],
      "example.org.",
    ]);
    const page = await aws.route53.listHostedZones({ MaxItems: 3 });
    const rest = await aws.route53.listHostedZones({ Marker: page.NextMarker });
    expect([
      new Set([...page.HostedZones, ...rest.HostedZones].map((zone) => zone.Id)).size,
      page.IsTruncated,
      rest.IsTruncated,
    ]).toEqual([4, true, false]);
  });

  test("a zone with a VPC is private, and keeps at least one", async () => {
    const { aws, zone: open } = await withZone();
    const { route53 } = aws;
    const { id: HostedZoneId, nameServers } = await createZone(aws, "example.com", { VPC: vpc("vpc-1") });
    expect(nameServers).toBeUndefined();
    expect(
      (await route53.listResourceRecordSets({ HostedZoneId })).ResourceRecordSets[0].ResourceRecords[3].Value,
    ).toBe("ns-1536.awsdns-00.co.uk.");
    await expectError(createZone(aws, "example.com", { VPC: vpc("vpc-1") }), "ConflictingDomainExists");
    await expectError(
      route53.associateVPCWithHostedZone({ HostedZoneId: open.id, VPC: vpc("vpc-2") }),
      "PublicZoneVPCAssociation",
    );
    await expectError(route53.associateVPCWithHostedZone({ HostedZoneId, VPC: vpc("2") }), "InvalidVPCId");
    await route53.associateVPCWithHostedZone({ HostedZoneId, VPC: vpc("vpc-2") });
    await route53.disassociateVPCFromHostedZone({ HostedZoneId, VPC: vpc("vpc-1") });
    await expectError(
      route53.disassociateVPCFromHostedZone({ HostedZoneId, VPC: vpc("vpc-1") }),
      "VPCAssociationNotFound",
    );
    await expectError(route53.disassociateVPCFromHostedZone({ HostedZoneId, VPC: vpc("vpc-2") }), "LastVPCAssociation");
    expect(await route53.getHostedZone({ Id: HostedZoneId })).toMatchObject({
      HostedZone: { Config: { PrivateZone: true } },
      VPCs: [vpc("vpc-2")],
    });
    expect((await route53.listHostedZones({ HostedZoneType: "PrivateHostedZone" })).HostedZones).toHaveLength(1);
    await expectError(route53.getDNSSEC({ HostedZoneId }), "InvalidArgument", /Operation is unsupported for private/);
  });

  test("a reusable delegation set lends its servers to unrelated zones", async () => {
    const aws = await backend();
    const { DelegationSet } = await aws.route53.createReusableDelegationSet({ CallerReference: "one" });
    const more = { DelegationSetId: DelegationSet.Id };
    const zone = await createZone(aws, "example.com", more);
    expect(zone.nameServers).toEqual(DelegationSet.NameServers);
    await expectError(createZone(aws, "a.example.com", more), "ConflictingDomainExists");
    await expectError(
      aws.route53.createReusableDelegationSet({ CallerReference: "one" }),
      "DelegationSetAlreadyCreated",
    );
    await expectError(aws.route53.deleteReusableDelegationSet({ Id: DelegationSet.Id }), "DelegationSetInUse");
    expect((await aws.route53.listReusableDelegationSets({})).DelegationSets).toEqual([DelegationSet]);
    await aws.route53.deleteHostedZone({ Id: zone.id });
    await aws.route53.deleteReusableDelegationSet({ Id: DelegationSet.Id });
    await expectError(aws.route53.getReusableDelegationSet({ Id: DelegationSet.Id }), "NoSuchDelegationSet");
  });

  test("tags", async () => {
    const { aws, zone } = await withZone();
    const resource = { ResourceType: "hostedzone" as const, ResourceId: zone.id.slice(12) };
    await aws.route53.changeTagsForResource({
      ...resource,
      AddTags: [
        { Key: "a", Value: "1" },
        { Key: "b", Value: "" },
      ],
    });
    await aws.route53.changeTagsForResource({ ...resource, AddTags: [{ Key: "b", Value: "2" }], RemoveTagKeys: ["a"] });
    const expected = { ...resource, Tags: [{ Key: "b", Value: "2" }] };
    expect((await aws.route53.listTagsForResource(resource)).ResourceTagSet).toEqual(expected);
    expect(
      (await aws.route53.listTagsForResources({ ...resource, ResourceIds: [resource.ResourceId] })).ResourceTagSets,
    ).toEqual([expected]);
  });
});

describe("record sets", () => {
  const cname = set("c.example.com", "CNAME", "example.net");
  const address = set("a.example.com", "A", "192.0.2.1", "192.0.2.2");
  const inZone = "in zone example.com.";

  test.each([
    [
      [["CREATE", cname]],
      "Tried to create resource record set [name='c.example.com.', type='CNAME'] but it already exists",
    ],
    [
      [["DELETE", set("x.example.com", "A", "192.0.2.1")]],
      "Tried to delete resource record set [name='x.example.com.', type='A'] but it was not found",
    ],
    [
      [["DELETE", { ...address, TTL: 61 }]],
      "Tried to delete resource record set [name='a.example.com.', type='A'] but the values provided do not match the current values",
    ],
    [
      [["CREATE", set("badexample.com", "A", "192.0.2.1")]],
      `RRSet with DNS name badexample.com. is not permitted ${inZone}`,
    ],
    [
      [["CREATE", set("example.com", "CNAME", "example.net")]],
      `RRSet of type CNAME with DNS name example.com. is not permitted at apex ${inZone}`,
    ],
    [
      [["UPSERT", set("a.example.com", "CNAME", "example.net")]],
      `RRSet of type CNAME with DNS name a.example.com. is not permitted as it conflicts with other records with the same DNS name ${inZone}`,
    ],
    [
      [["CREATE", set("c.example.com", "TXT", '"x"')]],
      `RRSet of type TXT with DNS name c.example.com. is not permitted because a conflicting RRSet of type CNAME with the same DNS name already exists ${inZone}`,
    ],
    [
      [["UPSERT", set("c.example.com", "CNAME", "a.net", "b.net")]],
      "RRSet of type CNAME with DNS name c.example.com. does not contain exactly one resource record.",
    ],
    [
      [
        ["UPSERT", cname],
        ["UPSERT", cname],
      ],
      "The request contains an invalid set of changes for a resource record set 'CNAME c.example.com.'",
    ],
    [[["CREATE", set("x.example.com", "A", "192.0.2.1", "192.0.2.1")]], "Duplicate Resource Record: '192.0.2.1'"],
    [
      [["CREATE", set("x.example.com", "TXT", "bare")]],
      "Invalid Resource Record: 'FATAL problem: InvalidCharacterString (Value should be enclosed in quotation marks) encountered with 'bare''",
    ],
    [
      [["CREATE", set("x.example.com", "TXT", `"${"a".repeat(256)}"`)]],
      `Invalid Resource Record: 'FATAL problem: CharacterStringTooLong (Value is too long) encountered with '"${"a".repeat(256)}"''`,
    ],
    [
      [
        ["CREATE", set("x.example.com", "A", "1.2.3")],
        ["CREATE", cname],
      ],
      "Invalid Resource Record: 'FATAL problem: ARRDATAIllegalIPv4Address (Value is not a valid IPv4 address) encountered with '1.2.3'', Tried to create resource record set [name='c.example.com.', type='CNAME'] but it already exists",
    ],
    [
      Array.from({ length: 500 }, (_, at) => ["UPSERT", set(`n${at}.example.com`, "A", "192.0.2.1")]),
      "Number of records limit of 1000 exceeded.",
    ],
  ])("a batch with a bad change is refused whole (%#)", async (changes, message) => {
    const { batch, list } = await withZone();
    await batch(["CREATE", cname], ["CREATE", address]);
    const before = (await list()).ResourceRecordSets;
    await expectError(
      batch(["CREATE", set("fine.example.com", "A", "192.0.2.9")], ...changes),
      "InvalidChangeBatch",
      `[${message}]`,
    );
    expect((await list()).ResourceRecordSets).toEqual(before);
  });

  test("the apex NS and SOA can be changed but not removed; a set is an alias or has a TTL", async () => {
    const { aws, zone, batch, list } = await withZone();
    const [ns, soa] = (await list()).ResourceRecordSets;
    await expectError(
      batch(["DELETE", ns]),
      "InvalidChangeBatch",
      "[A HostedZone must contain at least one NS record for the zone itself.]",
    );
    await expectError(
      batch(["DELETE", soa]),
      "InvalidChangeBatch",
      "[A HostedZone must contain exactly one SOA record.]",
    );
    await changeRecord(aws, zone, "UPSERT", { Name: "example.com", Type: "NS", Value: "ns1.example.net" });
    await expectError(
      batch(["CREATE", { ...address, TTL: undefined }]),
      "InvalidInput",
      /but found none in Change with \[Action=CREATE, Name=a.example.com, Type=A, SetIdentifier=null\]$/,
    );
  });

  test("one batch swaps a type for another, and a delete matches values in any order", async () => {
    const { batch, list } = await withZone();
    await batch(["CREATE", address]);
    await batch(
      ["DELETE", set("A.example.com.", "A", "192.0.2.2", "192.0.2.1")],
      ["CREATE", set("a.example.com", "CNAME", "example.net")],
    );
    expect((await list()).ResourceRecordSets.slice(2)).toEqual([set("a.example.com.", "CNAME", "example.net")]);
  });

  test("sets come back as written, with escaped names, in Route 53's order, from a starting point", async () => {
    const { batch, list } = await withZone();
    const AliasTarget = { HostedZoneId: "Z2FDTNDATAQYW2", DNSName: "d1.cloudfront.net.", EvaluateTargetHealth: false };
    const weighted = (SetIdentifier) => ({ ...set("w.example.com.", "A", "192.0.2.1"), SetIdentifier, Weight: 0 });
    const expected = [
      set("\\052.example.com.", "TXT", '"a & <b>" "c\\"d"'),
      set("a-b.example.com.", "CAA", '0 issue "amazon.com"'),
      { Name: "a.example.com.", Type: "A", AliasTarget },
      weighted("blue"),
      weighted("green"),
    ];
    await batch(...expected.toReversed().map((each) => ["CREATE", { ...each, Name: each.Name.replace("\\052", "*") }]));
    expect((await list()).ResourceRecordSets.slice(2)).toEqual(expected);
    expect(await list({ StartRecordName: "b.example.com", MaxItems: 1 })).toMatchObject({
      ResourceRecordSets: [weighted("blue")],
      IsTruncated: true,
      NextRecordName: "w.example.com.",
      NextRecordType: "A",
      NextRecordIdentifier: "green",
    });
    await expectError(list({ StartRecordType: "A" }), "InvalidInput");
    await batch(...expected.map((each) => ["DELETE", each]));
    expect((await list()).ResourceRecordSets).toHaveLength(2);
  });
});
