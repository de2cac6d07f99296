import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { AsnConvert, OctetString } from "@peculiar/asn1-schema";
import { Extension } from "@peculiar/x509";

const SCT_LIST = "1.3.6.1.4.1.11129.2.4.2";
const LOGS = ["localacm log 1", "localacm log 2"];
const VERSION_1 = Buffer.of(0);
const ECDSA_WITH_SHA256 = Buffer.of(4, 3);

/** Signed certificate timestamps (RFC 6962, 3.3). They are well formed, but no log stands behind them. */
export function transparencyExtension(loggedAt: number, publicKey: string): Extension {
  const timestamp = Buffer.alloc(8);
  timestamp.writeBigUInt64BE(BigInt(loggedAt));
  const receipts = LOGS.map((log) => {
    const { privateKey } = generateKeyPairSync("ec", { namedCurve: "prime256v1" });
    const signature = sign("sha256", Buffer.from(publicKey), privateKey);
    const logId = createHash("sha256").update(log).digest();
    const noExtensions = withLength();
    return withLength(VERSION_1, logId, timestamp, noExtensions, ECDSA_WITH_SHA256, withLength(signature));
  });
  return new Extension(SCT_LIST, false, AsnConvert.serialize(new OctetString(new Uint8Array(withLength(...receipts)))));
}

function withLength(...parts: Buffer[]): Buffer {
  const framed = Buffer.concat([Buffer.alloc(2), ...parts]);
  framed.writeUInt16BE(framed.length - 2);
  return framed;
}
