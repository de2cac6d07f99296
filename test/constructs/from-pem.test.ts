import { Fn } from "cdktf";
import fc from "fast-check";
import { Certificate, CertificateValidation } from "localacm";
import { describeWith, onPath } from "../support/tools";
import { pemFiles } from "./pem-files";
import { newStack, synth } from "./synth";

describeWith("openssl", onPath("openssl"), "Certificate.fromPem", () => {
  let files, root, leaf;
  beforeAll(() => {
    files = pemFiles();
    root = files.issue("root");
    leaf = files.issue("leaf", { issuer: "root" });
  });
  const openssl = (command) => files.openssl(command).toString();

  function imported(props) {
    const stack = newStack();
    Certificate.fromPem(stack, "site", { ...leaf, ...props });
    return synth(stack);
  }

  test("gives the PEM arguments and nothing of a request", () => {
    const { certificate, warnings } = imported({ chain: root.certificate, region: "eu-west-1", tags: { a: "b" } });
    expect(certificate).toEqual({
      certificate_body: leaf.certificate,
      private_key: leaf.privateKey,
      certificate_chain: root.certificate,
      region: "eu-west-1",
      tags: { a: "b" },
      lifecycle: { create_before_destroy: true },
    });
    expect(warnings).toEqual([]);
  });

  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["no last newline", (text) => text.trimEnd()],
    ["spaces at line ends", (text) => text.replaceAll("\n", " \n")],
    ["indentation", (text) => text.replace(/^/gm, "    ")],
    ["line ends turned into spaces", (text) => text.replaceAll("\n", " ")],
    ["OpenSSL's remarks", (text) => `Bag Attributes\n    friendlyName: site\n${text}`],
    ["a Buffer for text", (text) => Buffer.from(text)],
  ])("%s gives the same as a clean file", (_, change) => {
    const clean = { ...leaf, chain: leaf.certificate + root.certificate };
    const changed = Object.fromEntries(Object.entries(clean).map(([field, text]) => [field, change(text)]));
    expect(imported(changed).certificate).toEqual(imported(clean).certificate);
  });

  test("takes PKCS#1 and SEC1 keys, and drops a curve's parameters", () => {
    const rsa = files.issue("rsa", { key: "rsa:1024" });
    const pkcs1 = openssl("pkey -in rsa.key -traditional");
    expect(imported({ ...rsa, privateKey: pkcs1 }).certificate.private_key).toBe(pkcs1);
    const sec1 = openssl("ec -in leaf.key");
    expect(imported({ privateKey: openssl("ecparam -name prime256v1") + sec1 }).certificate.private_key).toBe(sec1);
  });

  test("a token passes, and the other fields are still checked", () => {
    const privateKey = Fn.file("/keys/site.key");
    expect(imported({ privateKey }).certificate.private_key).toBe('${file("/keys/site.key")}');
    expect(() => imported({ privateKey, certificate: "nonsense" })).toThrow(/certificate is not PEM/);
  });

  const withoutLine = (text) => text.replace(/\n.*\n/, "\n");
  test.each([
    [() => ({ certificate: "" }), /certificate is empty/],
    [() => ({ privateKey: undefined }), /privateKey is not text/],
    [() => ({ certificate: "certs/site.pem" }), /is the name of a file.*readFileSync/],
    [() => ({ certificate: leaf.certificate.slice(0, 300) }), /cut short: the line -----END CERTIFICATE-----/],
    [() => ({ certificate: leaf.certificate.slice(100) }), /cut short: the line -----BEGIN CERTIFICATE-----/],
    [() => ({ chain: root.certificate + root.certificate.slice(0, 20) }), /chain has a damaged block/],
    [() => ({ certificate: withoutLine(leaf.certificate) }), /certificate is damaged.*line is missing/],
    [() => ({ privateKey: withoutLine(leaf.privateKey) }), /privateKey is damaged/],
    [() => ({ certificate: leaf.certificate.replace("\nM", "\n>M") }), /not base64/],
    [() => ({ certificate: leaf.certificate + root.certificate }), /holds 2 certificates.*others as chain/],
    [() => ({ certificate: leaf.privateKey, privateKey: leaf.certificate }), /certificate holds a private key/],
    [() => ({ privateKey: leaf.certificate }), /privateKey holds a CERTIFICATE/],
    [() => ({ privateKey: leaf.privateKey + root.privateKey }), /holds 2 keys/],
    [() => ({ chain: leaf.privateKey }), /chain holds a private key/],
    [() => ({ privateKey: root.privateKey }), /not the key of the certificate for "leaf"/],
    [() => ({ certificate: openssl("req -new -key leaf.key -subj /CN=leaf") }), /signing request/],
    [() => ({ chain: openssl("crl2pkcs7 -nocrl -certfile root.crt") }), /openssl pkcs7 -in FILE -print_certs/],
    [() => ({ certificate: openssl("x509 -in leaf.crt -outform der") }), /binary.*openssl x509 -inform der/],
    [() => ({ privateKey: openssl("pkey -in leaf.key -outform der") }), /binary.*openssl pkey -inform der/],
    [() => ({ certificate: openssl("pkcs12 -export -in leaf.crt -inkey leaf.key -passout pass:") }), /pkcs12 -in/],
    [() => ({ privateKey: openssl("pkey -in leaf.key -aes128 -passout pass:word") }), /encrypted.*openssl pkey/],
    [() => ({ privateKey: openssl("ec -in leaf.key -aes128 -passout pass:word") }), /encrypted.*openssl pkey/],
    [() => ({ certificate: Buffer.from(`\uFEFF${leaf.certificate}`, "utf16le").toString() }), /iconv -f UTF-16 /],
    [() => ({ certificate: Buffer.from(leaf.certificate, "utf16le").swap16().toString() }), /iconv -f UTF-16BE /],
    [() => ({ privateKey: leaf.privateKey.replaceAll("\n", "\\n") }), /two characters \\n/],
    [() => ({ certificate: Buffer.from(leaf.certificate).toString("base64") }), /base64 once more/],
    [() => files.issue("odd", { key: "rsa:1536" }), /key of type RSA 1536, which ACM does not import/],
    [() => files.issue("edwards", { key: "ed25519" }), /key of type ED25519/],
    [() => ({ chain: "x".repeat(5_000_000) }), /far more than ACM takes/],
  ])("mistake %# is explained at synth", (props, message) => {
    expect(() => imported(props())).toThrow(message);
  });

  test("a key that is cut anywhere is refused, and never quoted", () => {
    const cut = fc.tuple(fc.nat(leaf.privateKey.length - 12), fc.integer({ min: 10, max: 80 }));
    const refusal = (privateKey) => {
      try {
        Certificate.fromPem(newStack(), "site", { ...leaf, privateKey });
      } catch (error) {
        return (error as Error).message;
      }
    };
    fc.assert(
      fc.property(cut, ([at, length]) => {
        const message = refusal(leaf.privateKey.slice(0, at) + leaf.privateKey.slice(at + length));
        expect(message).toMatch(/^\[stack\/site\] privateKey /);
        expect(message).not.toMatch(/[A-Za-z0-9+/]{20}/);
      }),
      { seed: 3, numRuns: 100 },
    );
  });

  test("an expired certificate gives a warning, so that its stack can still be destroyed", () => {
    files.openssl("req -new -key leaf.key -subj /CN=old -out old.csr");
    const certificate = openssl("x509 -req -in old.csr -key leaf.key -days -1");
    expect(imported({ certificate }).warnings).toEqual([
      expect.stringMatching(/^The certificate for "old" expired on/),
    ]);
  });

  test("it has nothing to validate", () => {
    const stack = newStack();
    const certificate = Certificate.fromPem(stack, "site", leaf);
    expect(certificate.validationRecords).toEqual([]);
    expect(() => new CertificateValidation(stack, "validation", { certificate })).toThrow(/is imported/);
  });
});
