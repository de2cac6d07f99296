import { AuthorityKeys } from "../pca/authority-keys";
import { generateKey, publicKeyOf } from "../pki/keys";
import { Once } from "../pki/once";
import { PublicAuthority, type PublicKeyAlgorithm } from "../pki/public-authority";
import { startX509Thread, x509Task } from "../pki/x509-thread";
import type { Table } from "../store/table";
import type { World } from "../world/world";
import type { Certificate, Issued } from "./certificate";
import { Certificates } from "./certificates";

export interface Material {
  readonly arn: string;
  /** Of the body that this is the text of. After a renewal it is stale. */
  readonly serial: string;
  readonly certificate: string;
  readonly chain: string;
  readonly sealedKey: string;
}

/** Certificates' PEM texts and private keys. Those of an issued one are made when someone first asks for them. */
export class Materials {
  private readonly table: Table<Material>;
  private readonly making = new Once<Material>();

  constructor(private readonly world: World) {
    this.table = world.store.table({ name: "certificateMaterials", key: (row) => row.arn });
  }

  async of(certificate: Issued): Promise<Material> {
    const stored = this.table.get(certificate.arn);
    const { serial } = certificate.body;
    return stored?.serial === serial ? stored : this.making.run(serial, () => this.make(certificate));
  }

  privateKey(certificate: Certificate, { sealedKey }: Material): string {
    return this.world.vault.open(certificate, certificate.arn, sealedKey);
  }

  /** Needs a transaction. */
  keep(owner: Issued, certificate: string, chain: string, privateKey: string): Material {
    const { arn, body } = owner;
    const material = {
      arn,
      serial: body.serial,
      certificate,
      chain,
      sealedKey: this.world.vault.seal(owner, arn, privateKey),
    };
    // It may have been renewed or deleted while its key was being made.
    if (this.world.use(Certificates).get(arn)?.body?.serial === body.serial) this.table.put(material);
    return material;
  }

  forget(arn: string): void {
    this.table.delete(arn);
  }

  private async make(certificate: Issued): Promise<Material> {
    const { body, authorityArn, keyAlgorithm } = certificate;
    startX509Thread();
    const [{ signer, chain, ...additions }, key] = await Promise.all([
      authorityArn
        ? this.world.use(AuthorityKeys).issuer(authorityArn)
        : this.world.use(PublicAuthority).issuer(keyAlgorithm as PublicKeyAlgorithm),
      generateKey(keyAlgorithm),
    ]);
    const spec = {
      ...body,
      ...additions,
      publicKey: publicKeyOf(key),
      loggedAt: body.isLogged ? body.madeAt : undefined,
    };
    const pem = await x509Task("signCertificate", spec, signer);
    return this.world.store.transact(() => this.keep(certificate, pem, chain, key));
  }
}
