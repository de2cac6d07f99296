import { DAY, HOUR, SECOND } from "../../../common/duration";
import { Authorities } from "../../pca/authorities";
import { type Authority, issuedCertificateArn } from "../../pca/authority";
import { nameFromFields } from "../../pki/distinguished-names";
import { randomSerial } from "../../pki/keys";
import { type PublicKeyAlgorithm, publicIssuerName, publicSignatureAlgorithm } from "../../pki/public-authority";
import { CLIENT_AUTH, SERVER_AUTH } from "../../pki/types";
import type { World } from "../../world/world";
import { type Body, type Certificate, daysLeft, type Issued } from "../certificate";
import { announceAvailable } from "./announcements";

/** Gives a certificate its first body, or a new one. Serial and dates are fixed here; the key is made on demand. */
export function issue(world: World, certificate: Certificate): Issued {
  const now = world.clock.now();
  const body: Body = {
    ...(certificate.authorityArn
      ? privateTerms(world, certificate.authorityArn, now)
      : publicTerms(world, certificate, now)),
    serial: randomSerial(),
    subject: nameFromFields({ CommonName: certificate.domainName }),
    altNames: certificate.names.map((value) => ({ type: "dns", value })),
    keyUsages:
      certificate.keyAlgorithm === "RSA_2048" ? ["DIGITAL_SIGNATURE", "KEY_ENCIPHERMENT"] : ["DIGITAL_SIGNATURE"],
    madeAt: now,
  };
  const { authorityArn, arn } = certificate;
  if (authorityArn) {
    world.use(Authorities).issued.put({
      arn: issuedCertificateArn(authorityArn, body.serial),
      authorityArn,
      serial: body.serial,
      acmArn: arn,
    });
  }
  const issued: Issued = { ...certificate, status: "ISSUED", body, noticedDays: daysLeft(body, now) };
  announceAvailable(world, issued, certificate.body ? "RENEWAL" : "ISSUANCE");
  return issued;
}

type Terms = Pick<Body, "issuer" | "notBefore" | "notAfter" | "signatureAlgorithm" | "extendedKeyUsages" | "isLogged">;

function publicTerms({ rules }: World, certificate: Certificate, now: number): Terms {
  const algorithm = certificate.keyAlgorithm as PublicKeyAlgorithm;
  const notBefore = now - (now % DAY);
  return {
    issuer: publicIssuerName(algorithm),
    notBefore,
    notAfter: rules.publicNotAfter(notBefore),
    signatureAlgorithm: publicSignatureAlgorithm(algorithm),
    extendedKeyUsages: rules.publicClientAuth ? [SERVER_AUTH, CLIENT_AUTH] : [SERVER_AUTH],
    isLogged: certificate.transparency === "ENABLED" || !rules.honoursTransparencyOptOut,
  };
}

function privateTerms(world: World, authorityArn: string, now: number): Terms {
  const { certificate, configuration } = world.use(Authorities).table.get(authorityArn) as Authority;
  const second = now - (now % SECOND);
  return {
    issuer: certificate?.subject ?? [],
    notBefore: second - HOUR,
    notAfter: world.rules.privateNotAfter(second),
    signatureAlgorithm: configuration.SigningAlgorithm,
    extendedKeyUsages: [SERVER_AUTH, CLIENT_AUTH],
  };
}
