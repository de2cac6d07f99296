import fc from "fast-check";
import { readCondition } from "../../server/iam/conditions";
import { isLike } from "../../server/iam/patterns";
import { decide, readPolicy } from "../../server/iam/policy";
import { fuzzing } from "../support/fuzzing";
import { allow, deny, policy } from "./support";

test("wildcards match as the same regular expression does", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "😀", "*", "?"), maxLength: 7 });
  fc.assert(
    fc.property(text, text, (value, pattern) => {
      const expression = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "u");
      return isLike(value, pattern) === expression.test(value);
    }),
    fuzzing(3000),
  );
  expect(isLike("a".repeat(2000), `${"*a".repeat(500)}b`)).toBe(false);
});

test.each([
  ["StringEquals", ["a", "b"], ["b"], true],
  ["StringEquals", ["a"], ["A"], false],
  ["StringEquals", ["a"], [], false],
  ["StringEqualsIfExists", ["a"], [], true],
  ["StringEqualsIfExists", ["a"], ["b"], false],
  ["StringNotEquals", ["a", "b"], ["b"], false],
  ["StringNotEquals", ["a"], [], true],
  ["StringNotEqualsIgnoreCase", ["a"], ["A"], false],
  ["StringLike", ["${user}-*"], ["*-1"], true],
  ["StringLike", ["${user}-*"], ["bob-1"], false],
  ["StringLike", ["${absent}*"], ["a"], false],
  ["StringLike", ["${absent, 'a'}${$}"], ["a$"], true],
  ["ForAllValues:StringEquals", ["a", "b"], ["a", "c"], false],
  ["ForAllValues:StringEquals", ["a"], [], true],
  ["ForAllValues:StringNotLike", ["a*"], ["b", "ab"], false],
  ["ForAnyValue:StringEquals", ["a"], ["c", "a"], true],
  ["ForAnyValue:StringNotEquals", ["a"], [], false],
  ["NumericLessThan", ["10"], ["9"], true],
  ["NumericLessThan", ["10"], ["10"], false],
  ["NumericGreaterThanEquals", ["10"], ["10"], true],
  ["NumericNotEquals", ["1.0"], ["1"], false],
  ["DateGreaterThan", ["1700000000"], ["2024-01-01T00:00:00Z"], true],
  ["Bool", ["TRUE"], ["true"], true],
  ["BoolIfExists", ["false"], [], true],
  ["IpAddress", ["2001:db8::/32"], ["2001:db8::1"], true],
  ["NotIpAddress", ["192.0.2.0/24"], ["192.0.3.1"], true],
  ["ArnNotLike", ["arn:aws:iam::*:role/a"], ["arn:aws:iam::1:role/a"], false],
  ["Null", ["true"], [], true],
  ["Null", ["true"], ["a"], false],
])("%s %j of %j is %s", (operator, wanted, actual, expected) => {
  const context = new Map([["user", ["*"]]]);
  if (actual.length > 0) context.set("the:key", actual);
  expect(readCondition(operator, "The:Key", wanted)(context, context)).toBe(expected);
});

test.each([
  [policy(allow("acm:Get*"), deny("acm:GetCertificate", "arn:other")), "Allow"],
  [policy(allow("*"), deny("acm:GetCertificate")), "Deny"],
  [policy(allow("*", "arn:ALICE")), undefined],
  [policy({ Effect: "Allow", NotAction: "acm:*", Resource: "*" }), undefined],
  [policy({ Effect: "Deny", Action: "*", NotResource: "arn:other" }), "Deny"],
  [policy(allow("*", "arn:${aws:username}")), "Allow"],
  [{ Statement: allow("*", "arn:${aws:username}") }, undefined],
])("%j gives %s", (document, effect) => {
  const question = {
    action: "acm:GetCertificate",
    resource: "arn:alice",
    context: new Map([["aws:username", ["alice"]]]),
  };
  expect(decide(readPolicy(JSON.stringify(document)), question)).toBe(effect);
});
