import { nameFromFields } from "../pki/distinguished-names";
import { generateKey } from "../pki/keys";
import { Once } from "../pki/once";
import type { CertificateSpec, Issuer } from "../pki/types";
import { startX509Thread, x509Task } from "../pki/x509-thread";
import type { Table } from "../store/table";
import type { Owner } from "../store/vault";
import type { World } from "../world/world";
import { Authorities } from "./authorities";
import type { Authority } from "./authority";
import { resourceNotFound } from "./errors";

/** It outlives its CA, because the body of a certificate that ACM got from the CA may be made only later. */
interface AuthorityKey extends Owner {
  readonly arn: string;
  readonly sealedKey: string;
  readonly csr: string;
  readonly certificate?: string;
  readonly chain?: string;
}

/** The keys and PEM texts of private CAs. A key is made when the CA's request is first wanted. */
export class AuthorityKeys {
  readonly table: Table<AuthorityKey>;
  private readonly making = new Once<AuthorityKey>();

  constructor(private readonly world: World) {
    this.table = world.store.table({ name: "authorityKeys", key: (row) => row.arn });
  }

  async ensure(authority: Authority): Promise<AuthorityKey> {
    return this.table.get(authority.arn) ?? this.making.run(authority.arn, () => this.make(authority));
  }

  /** For a CA that has its key. The chain is empty until it has a certificate too. */
  issuer(arn: string): Issuer {
    const key = this.table.get(arn);
    if (!key) throw resourceNotFound(`Could not find certificate authority ${arn}.`);
    const { certificate, chain, sealedKey } = key;
    return {
      signer: { certificate, privateKey: this.world.vault.open(key, arn, sealedKey) },
      chain: [certificate, chain].flatMap((pem) => (pem ? `${pem.trimEnd()}\n` : [])).join(""),
      urls: revocationUrls(this.world.use(Authorities).table.get(arn)),
    };
  }

  private async make({ arn, account, region, configuration }: Authority): Promise<AuthorityKey> {
    startX509Thread();
    const key = await generateKey(configuration.KeyAlgorithm);
    const csr = await x509Task(
      "signRequest",
      nameFromFields(configuration.Subject),
      key,
      configuration.SigningAlgorithm,
    );
    const { store, vault } = this.world;
    return store.transact(() =>
      this.table.put({ arn, account, region, csr, sealedKey: vault.seal({ account, region }, arn, key) }),
    );
  }
}

function revocationUrls(authority: Authority | undefined): CertificateSpec["urls"] {
  if (!authority) return undefined;
  const { CrlConfiguration: crl, OcspConfiguration: ocsp } = authority.revocation;
  const { arn, region } = authority;
  const crlHost = crl?.CustomCname ?? `${crl?.S3BucketName}.s3.${region}.amazonaws.com`;
  return {
    crl: crl?.Enabled ? `http://${crlHost}/crl/${arn.slice(arn.lastIndexOf("/") + 1)}.crl` : undefined,
    ocsp: ocsp?.Enabled ? `http://${ocsp.OcspCustomCname ?? `ocsp.acm-pca.${region}.amazonaws.com`}` : undefined,
  };
}
