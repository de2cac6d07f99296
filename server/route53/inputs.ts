import { integer, required, string, structure } from "../aws/shapes";

export const resourceId = string({ max: 64 });
export const maxItems = integer({ min: 1 });
export const callerReference = required(string({ min: 1, max: 128 }));
export const vpc = structure({ VPCRegion: string({ min: 1, max: 64 }), VPCId: string({ max: 1024 }) });
export const zoneById = structure({ Id: required(resourceId) });
export const vpcOfZone = structure({ HostedZoneId: required(resourceId), VPC: required(vpc), Comment: string() });

/** Zones and delegation sets are listed 100 at a time at most. */
export function pageSize(requested: number | undefined, most = 100): number {
  return Math.min(requested ?? most, most);
}
