import type { Table } from "../store/table";
import type { Owner } from "../store/vault";
import type { World } from "../world/world";
import { nameFromFields } from "./distinguished-names";
import { generateKey, publicKeyOf, randomSerial } from "./keys";
import { Once } from "./once";
import type { CertificateSpec, DistinguishedName } from "./types";
import { AUTHORITY_KEY_USAGES, type Issuer } from "./types";
import { startX509Thread, x509Task } from "./x509-thread";

/** A leaf gets the hierarchy of its own key's type, as on AWS. */
const HIERARCHIES = {
  RSA_2048: { root: "1", issuer: "Amazon RSA 2048 M04", host: "r2m04", signatureAlgorithm: "SHA256WITHRSA" },
  EC_prime256v1: { root: "3", issuer: "Amazon ECDSA 256 M04", host: "e2m04", signatureAlgorithm: "SHA256WITHECDSA" },
  EC_secp384r1: { root: "4", issuer: "Amazon ECDSA 384 M04", host: "e3m04", signatureAlgorithm: "SHA384WITHECDSA" },
} as const;

export type PublicKeyAlgorithm = keyof typeof HIERARCHIES;

const DOMAIN_VALIDATED = "2.23.140.1.2.1";
const OWNER: Owner = { account: "amazon", region: "global" };

interface Hierarchy {
  readonly algorithm: PublicKeyAlgorithm;
  readonly root: string;
  readonly intermediate: string;
  /** The intermediate's. The root's key is thrown away once it has signed. */
  readonly sealedKey: string;
}

/** The CA behind public certificates. Each backend makes its own, when a certificate's body is first wanted. */
export class PublicAuthority {
  private readonly hierarchies: Table<Hierarchy>;
  private readonly making = new Once<Hierarchy>();

  constructor(private readonly world: World) {
    this.hierarchies = world.store.table({ name: "publicAuthorities", key: (row) => row.algorithm });
  }

  /** Every root, as PEM. */
  async roots(): Promise<string> {
    const algorithms = Object.keys(HIERARCHIES) as PublicKeyAlgorithm[];
    const hierarchies = await Promise.all(algorithms.map((algorithm) => this.hierarchy(algorithm)));
    return hierarchies.map(({ root }) => root).join("");
  }

  async issuer(algorithm: PublicKeyAlgorithm): Promise<Issuer> {
    const { root, intermediate, sealedKey } = await this.hierarchy(algorithm);
    const { host } = HIERARCHIES[algorithm];
    return {
      signer: { certificate: intermediate, privateKey: this.world.vault.open(OWNER, algorithm, sealedKey) },
      chain: intermediate + root,
      policies: [DOMAIN_VALIDATED],
      urls: {
        ocsp: `http://ocsp.${host}.amazontrust.com`,
        issuer: `http://crt.${host}.amazontrust.com/${host}.cer`,
        crl: `http://crl.${host}.amazontrust.com/${host}.crl`,
      },
    };
  }

  private async hierarchy(algorithm: PublicKeyAlgorithm): Promise<Hierarchy> {
    return this.hierarchies.get(algorithm) ?? this.making.run(algorithm, () => this.make(algorithm));
  }

  private async make(algorithm: PublicKeyAlgorithm): Promise<Hierarchy> {
    startX509Thread();
    const [rootKey, key] = await Promise.all([generateKey(algorithm), generateKey(algorithm)]);
    // The random part keeps the roots of two backends apart in one trust store.
    const rootName = nameFromFields({
      Organization: "localacm",
      OrganizationalUnit: randomSerial().replaceAll(":", "").slice(-8),
      CommonName: `localacm Root CA ${HIERARCHIES[algorithm].root}`,
    });
    const root = await x509Task("signCertificate", authoritySpec(algorithm, rootName, rootKey), {
      privateKey: rootKey,
    });
    const spec = authoritySpec(algorithm, publicIssuerName(algorithm), key, 0);
    const intermediate = await x509Task("signCertificate", spec, { privateKey: rootKey, certificate: root });
    const { store, vault } = this.world;
    return store.transact(() =>
      this.hierarchies.put({ algorithm, root, intermediate, sealedKey: vault.seal(OWNER, algorithm, key) }),
    );
  }
}

export function publicIssuerName(algorithm: PublicKeyAlgorithm): DistinguishedName {
  return nameFromFields({ Country: "US", Organization: "Amazon", CommonName: HIERARCHIES[algorithm].issuer });
}

export function publicSignatureAlgorithm(algorithm: PublicKeyAlgorithm): string {
  return HIERARCHIES[algorithm].signatureAlgorithm;
}

function authoritySpec(
  algorithm: PublicKeyAlgorithm,
  subject: DistinguishedName,
  key: string,
  pathLength?: number,
): CertificateSpec {
  return {
    serial: randomSerial(),
    subject,
    publicKey: publicKeyOf(key),
    // Valid wherever the clock may be pushed.
    notBefore: Date.UTC(2015, 0),
    notAfter: Date.UTC(9999, 11, 31),
    signatureAlgorithm: publicSignatureAlgorithm(algorithm),
    authority: { pathLength },
    altNames: [],
    keyUsages: AUTHORITY_KEY_USAGES,
  };
}
