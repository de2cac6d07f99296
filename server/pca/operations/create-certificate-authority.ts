import { randomUUID } from "node:crypto";
import { regionalArn } from "../../../common/arn";
import { KEY_ALGORITHMS } from "../../../common/key-algorithms";
import { command } from "../../aws/operation";
import { oneOf, required, structure } from "../../aws/shapes";
import { tagList, withTags } from "../../aws/tags";
import { nameFromFields } from "../../pki/distinguished-names";
import { ownerKey } from "../../store/vault";
import { Idempotency } from "../../world/idempotency";
import { Quotas } from "../../world/quotas";
import { Authorities } from "../authorities";
import { invalidArgs, limitExceeded } from "../errors";
import {
  checkSigningAlgorithm,
  checkTags,
  idempotencyToken,
  revocationConfiguration,
  revocationOf,
  signingAlgorithm,
  subject,
  TOKEN_LIFE,
} from "../inputs";

export const createCertificateAuthority = command({
  name: "CreateCertificateAuthority",
  input: structure({
    CertificateAuthorityType: required(oneOf(["ROOT", "SUBORDINATE"])),
    CertificateAuthorityConfiguration: required(
      structure({
        KeyAlgorithm: required(oneOf(KEY_ALGORITHMS.filter((algorithm) => algorithm !== "RSA_1024"))),
        SigningAlgorithm: required(signingAlgorithm),
        Subject: required(subject),
        CsrExtensions: structure({}),
      }),
    ),
    RevocationConfiguration: revocationConfiguration,
    UsageMode: oneOf(["GENERAL_PURPOSE", "SHORT_LIVED_CERTIFICATE"]),
    KeyStorageSecurityStandard: oneOf([
      "FIPS_140_2_LEVEL_2_OR_HIGHER",
      "FIPS_140_2_LEVEL_3_OR_HIGHER",
      "CCPC_LEVEL_1_OR_HIGHER",
    ]),
    IdempotencyToken: idempotencyToken,
    Tags: tagList,
  }),
  run(request, { world, account, region }) {
    const { CsrExtensions, ...configuration } = request.CertificateAuthorityConfiguration;
    if (CsrExtensions) throw invalidArgs("CsrExtensions is not modelled by localacm.");
    if (nameFromFields(configuration.Subject).length === 0)
      throw invalidArgs("The subject must have at least one attribute.");
    checkSigningAlgorithm(configuration.SigningAlgorithm, configuration.KeyAlgorithm);
    checkTags(request.Tags ?? []);
    const [owner, authorities] = [{ account, region }, world.use(Authorities)];
    const tokenKey =
      request.IdempotencyToken && `CreateCertificateAuthority ${ownerKey(owner)} ${request.IdempotencyToken}`;
    const earlier = tokenKey && world.use(Idempotency).recall(tokenKey);
    if (earlier) return { CertificateAuthorityArn: earlier };
    const limit = world.use(Quotas).get().certificateAuthorities;
    if (authorities.table.count("owner", ownerKey(owner)) >= limit)
      throw limitExceeded(`You have reached the limit of ${limit} certificate authorities.`);
    const [arn, now] = [regionalArn("acm-pca", owner, `certificate-authority/${randomUUID()}`), world.clock.now()];
    authorities.save({
      ...owner,
      arn,
      sequence: world.nextSequence(),
      type: request.CertificateAuthorityType,
      status: "CREATING",
      createdAt: now,
      changedAt: now,
      configuration,
      revocation: revocationOf(request.RevocationConfiguration),
      usageMode: request.UsageMode ?? "GENERAL_PURPOSE",
      keyStorage: request.KeyStorageSecurityStandard ?? "FIPS_140_2_LEVEL_3_OR_HIGHER",
      tags: withTags([], request.Tags ?? []),
    });
    if (tokenKey) world.use(Idempotency).remember(tokenKey, arn, TOKEN_LIFE);
    return { CertificateAuthorityArn: arn };
  },
});
