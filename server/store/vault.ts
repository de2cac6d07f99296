import { createCipheriv, createDecipheriv, createHmac, randomBytes, randomUUID } from "node:crypto";
import { UserError } from "../../common/errors";
import type { Contents, Store } from "./store";
import type { Table } from "./table";

export const MASTER_KEY_BYTES = 32;
const CIPHER = "aes-256-gcm";
const IV_BYTES = 12;
const TAG_BYTES = 16;
const TABLE = "dataKeys";

export interface Owner {
  readonly account: string;
  readonly region: string;
}

/** The counterpart of the KMS key `alias/aws/acm`: one for each account and region. */
export interface DataKey extends Owner {
  readonly id: string;
  /** Encrypted under the master key. */
  readonly wrapped: string;
}

/** Keeps private keys encrypted wherever they are stored. */
export class Vault {
  private readonly dataKeys: Table<DataKey>;

  constructor(
    store: Store,
    private readonly masterKey: Buffer,
  ) {
    this.dataKeys = store.table<DataKey>({ name: TABLE, key: ownerKey });
  }

  /** Makes the owner's key on first use, which needs a transaction. */
  dataKey({ account, region }: Owner): DataKey {
    const name = ownerKey({ account, region });
    return (
      this.dataKeys.get(name) ??
      this.dataKeys.put({ account, region, id: randomUUID(), wrapped: encrypt(this.masterKey, randomBytes(32), name) })
    );
  }

  allDataKeys(): DataKey[] {
    return this.dataKeys.all();
  }

  /** `context` names what the secret belongs to, and is needed again to open it. */
  seal(owner: Owner, context: string, secret: string): string {
    return encrypt(this.unwrap(owner), Buffer.from(secret), context);
  }

  open(owner: Owner, context: string, sealed: string): string {
    return decrypt(this.unwrap(owner), sealed, context).toString();
  }

  /** A signature that only this backend can make. */
  sign(purpose: string, text: string): string {
    return createHmac("sha256", this.masterKey).update(`${purpose}\n${text}`).digest("base64url");
  }

  private unwrap(owner: Owner): Buffer {
    return decrypt(this.masterKey, this.dataKey(owner).wrapped, ownerKey(owner));
  }
}

export function isMasterKeyOf(contents: Contents, masterKey: Buffer): boolean {
  const [dataKey] = (contents.get(TABLE)?.values() ?? []) as Iterable<DataKey>;
  try {
    if (dataKey) decrypt(masterKey, dataKey.wrapped, ownerKey(dataKey));
    return true;
  } catch {
    return false;
  }
}

export function ownerKey({ account, region }: Owner): string {
  return `${account}/${region}`;
}

function encrypt(key: Buffer, plain: Buffer, context: string): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(context));
  return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]).toString("base64");
}

function decrypt(key: Buffer, sealed: string, context: string): Buffer {
  const bytes = Buffer.from(sealed, "base64");
  try {
    const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_BYTES));
    decipher.setAAD(Buffer.from(context)).setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    throw new UserError("A stored key cannot be decrypted: master.key is not the one that this state was made with.");
  }
}
