import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeWith, onPath, temporaryFolder } from "./tools";

export const describeWithOpenssl = (title, body) => describeWith("openssl", onPath("openssl"), title, body);

/** Runs OpenSSL in a folder that holds the given files. */
export function openssl(args: string | string[], files: Record<string, string | Buffer> = {}, cwd = temporaryFolder()) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return execFileSync("openssl", typeof args === "string" ? args.split(" ") : args, {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
}

export const certificateText = (pem) => openssl("x509 -in leaf -noout -text", { leaf: pem });

const keys = new Map<string, string>();

/** The same key for the same algorithm and name, as RSA keys are slow to make. */
export function privateKey(algorithm = "RSA_2048", name = "") {
  const [family, size] = algorithm.split("_");
  const option = family === "RSA" ? `rsa_keygen_bits:${size}` : `ec_paramgen_curve:${size}`;
  if (!keys.has(algorithm + name))
    keys.set(algorithm + name, openssl(`genpkey -algorithm ${family} -pkeyopt ${option}`));
  return keys.get(algorithm + name);
}

/** Self-signed, unless `issuer` is another of these. */
export function makeCertificate({
  subject = "/CN=example.com",
  key = privateKey(),
  days = 90,
  extensions = [],
  issuer,
  serial,
}: any = {}) {
  const folder = temporaryFolder();
  const args = [
    "req",
    "-x509",
    "-utf8",
    "-config",
    "config",
    "-key",
    "key",
    "-subj",
    subject,
    "-days",
    `${days}`,
    "-out",
    "out",
  ];
  if (issuer) args.push("-CA", "issuer", "-CAkey", "issuerKey");
  if (serial) args.push("-set_serial", serial);
  const files = {
    key,
    config: "[req]\ndistinguished_name=dn\n[dn]\n",
    issuer: issuer?.pem ?? "",
    issuerKey: issuer?.key ?? "",
  };
  openssl([...args, ...extensions.flatMap((extension) => ["-addext", extension])], files, folder);
  return { pem: readFileSync(join(folder, "out"), "utf8"), key };
}

/** The input of ImportCertificate. */
export function importInput({ pem, key }, chain?) {
  return { Certificate: Buffer.from(pem), PrivateKey: Buffer.from(key), CertificateChain: chain && Buffer.from(chain) };
}
