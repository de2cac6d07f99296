import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../support/tools";

export const P256 = "ec -pkeyopt ec_paramgen_curve:prime256v1";

/** Certificates and keys as OpenSSL writes them, in a folder of their own. */
export function pemFiles() {
  const folder = temporaryFolder();
  const openssl = (command: string) => execFileSync("openssl", command.split(" "), { cwd: folder, stdio: "pipe" });
  const read = (file: string) => readFileSync(join(folder, file), "utf8");
  const issue = (name: string, { key = P256, issuer = "" } = {}) => {
    const signer = issuer ? ` -CA ${issuer}.crt -CAkey ${issuer}.key` : "";
    openssl(`req -x509 -newkey ${key} -nodes -days 90 -subj /CN=${name} -keyout ${name}.key -out ${name}.crt${signer}`);
    return { certificate: read(`${name}.crt`), privateKey: read(`${name}.key`) };
  };
  return { folder, openssl, issue };
}
