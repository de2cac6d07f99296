import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { DnsData } from "../../world/dns/zones";

export const getHostedZoneCount = query({
  name: "GetHostedZoneCount",
  http: { method: "GET", path: "/hostedzonecount" },
  input: structure({}),
  run: (_input, { world, account }) => ({ HostedZoneCount: world.use(DnsData).zones.count("account", account) }),
});
