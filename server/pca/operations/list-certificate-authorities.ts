import { query } from "../../aws/operation";
import { oneOf, structure } from "../../aws/shapes";
import { ownerKey } from "../../store/vault";
import { Authorities } from "../authorities";
import type { Authority } from "../authority";
import { pageMembers, pageOf } from "../inputs";
import { isSharedWith } from "../sharing";
import { authorityDetail } from "./describe-certificate-authority";

export const listCertificateAuthorities = query({
  name: "ListCertificateAuthorities",
  input: structure({ ...pageMembers, ResourceOwner: oneOf(["SELF", "OTHER_ACCOUNTS"]) }),
  run(request, call) {
    const { table } = call.world.use(Authorities);
    const isShared = (authority: Authority): boolean =>
      authority.account !== call.account && isSharedWith(authority, call.account);
    const found =
      request.ResourceOwner === "OTHER_ACCOUNTS"
        ? table.find("shared", call.region).filter(isShared)
        : table.find("owner", ownerKey(call));
    const { items, NextToken } = pageOf(`ListCertificateAuthorities ${ownerKey(call)}`, found, request);
    return { CertificateAuthorities: items.map(authorityDetail), NextToken };
  },
});
