import { expectError, request } from "../support/acm";
import { backend } from "../support/backend";

const many = (count, prefix = "k") => Array.from({ length: count }, (_, at) => ({ Key: `${prefix}${at}` }));

async function tagged(options = {}) {
  const { acm, ...aws } = await backend(options);
  const certificate = await request({ acm, ...aws });
  return {
    acm,
    certificate,
    add: (Tags) => acm.addTagsToCertificate({ ...certificate, Tags }),
    remove: (Tags) => acm.removeTagsFromCertificate({ ...certificate, Tags }),
    list: async () => (await acm.listTagsForCertificate(certificate)).Tags,
  };
}

test("TAG-1: adding overwrites; a removal with a value needs it to match", async () => {
  const { add, remove, list } = await tagged();
  expect(await list()).toEqual([]);
  await add([{ Key: "a", Value: "1" }, { Key: "A", Value: "größe" }, { Key: "__proto__" }]);
  await add([{ Key: "a", Value: "2" }]);
  await remove([{ Key: "a", Value: "1" }, { Key: "absent" }]);
  expect(await list()).toEqual([{ Key: "a", Value: "2" }, { Key: "A", Value: "größe" }, { Key: "__proto__" }]);
  await remove([{ Key: "a", Value: "2" }, { Key: "A" }]);
  expect(await list()).toEqual([{ Key: "__proto__" }]);
});

test("TAG-2 TAG-3 ERR-2: fifty at most and none of AWS's own; no part of a refused batch lands", async () => {
  const { add, remove, list } = await tagged();
  const reserved = 'Invalid Tag Key: "aws:x". AWS internal tags cannot be changed with this API.';
  await expectError(add([{ Key: "fine" }, { Key: "aws:x" }]), "InvalidTagException", reserved);
  await expectError(remove([{ Key: "aws:x" }]), "InvalidTagException", reserved);
  await expectError(
    add(many(51)),
    "ValidationException",
    "1 validation error detected: Value of the input at 'tags' failed to satisfy constraint: Member must have length less than or equal to 50",
  );
  await Promise.all(many(49).map((tag) => add([tag])));
  await expectError(
    add(many(2, "more")),
    "TooManyTagsException",
    "The resultant tag set must not have more than 50 user tags.",
  );
  expect(await list()).toHaveLength(49);
});

test("TAG-2: a key had one character fewer in 2018", async () => {
  const Tags = [{ Key: "k".repeat(128) }];
  await (await tagged()).add(Tags);
  await expectError((await tagged({ rules: "2018" })).add(Tags), "InvalidTagException");
});

test("the calls for other resources name the one to use", async () => {
  const { acm, certificate } = await tagged();
  await expectError(
    acm.tagResource({ ResourceArn: certificate.arn, Tags: [{ Key: "a" }] }),
    "ValidationException",
    `TagResource only supports non-certificate resource types. Resource ${certificate.arn} is a certificate resource. Use AddTagsToCertificate API instead.`,
  );
});
