import { AwsError } from "../../aws/errors";
import { query } from "../../aws/operation";
import { HostedZones } from "../hosted-zones";
import { zoneById } from "../inputs";
import { zoneArn } from "../names";

/** Signing cannot be turned on, so no zone is signed. */
export const getDnssec = query({
  name: "GetDNSSEC",
  http: { method: "GET", path: "/hostedzone/{Id}/dnssec" },
  input: zoneById,
  resource: ({ Id }) => zoneArn(Id),
  run({ Id }, { world, account }) {
    if (world.use(HostedZones).require(account, Id).vpcs) {
      throw new AwsError("InvalidArgument", "Operation is unsupported for private hosted zones.");
    }
    return { Status: { ServeSignature: "NOT_SIGNING" }, KeySigningKeys: [] };
  },
});
