// Terraform starts the plugin several times in a run, and an X.509 library takes longer to load than all the rest of
// it. The one certificate needed here is simple enough to spell out (RFC 5280, section 4.1).
import { generateKeyPairSync, sign } from "node:crypto";
import { DAY } from "../../common/duration";

const SEQUENCE = 0x30;
const ECDSA_WITH_SHA256 = der(SEQUENCE, oid("2a8648ce3d040302"));
const HOST = Buffer.from("localhost");

export interface TlsIdentity {
  readonly key: string;
  readonly certificate: string;
  readonly certificateDer: Buffer;
}

/** A fresh key, and a self-signed certificate for `localhost`. */
export function makeTlsIdentity(): TlsIdentity {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const commonName = der(SEQUENCE, der(0x31, der(SEQUENCE, oid("550403"), der(0x0c, HOST))));
  const alternativeName = der(SEQUENCE, oid("551d11"), der(0x04, der(SEQUENCE, der(0x82, HOST))));
  const body = der(
    SEQUENCE,
    der(0xa0, der(0x02, Buffer.of(2))), // version 3
    der(0x02, Buffer.of(1)), // serial number
    ECDSA_WITH_SHA256,
    commonName,
    der(SEQUENCE, time(Date.now() - DAY), time(Date.now() + 30 * DAY)),
    commonName,
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, der(SEQUENCE, alternativeName)),
  );
  const signature = der(0x03, Buffer.of(0), sign("sha256", body, privateKey));
  const certificateDer = der(SEQUENCE, body, ECDSA_WITH_SHA256, signature);
  const lines = certificateDer.toString("base64").replace(/.{1,64}/g, "$&\n");
  return {
    key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    certificate: `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`,
    certificateDer,
  };
}

function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const size = content.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.of(tag, ...length), content]);
}

function oid(hex: string): Buffer {
  return der(0x06, Buffer.from(hex, "hex"));
}

/** A GeneralizedTime. */
function time(milliseconds: number): Buffer {
  return der(0x18, Buffer.from(new Date(milliseconds).toISOString().replace(/[-:T]|\.\d+/g, "")));
}
