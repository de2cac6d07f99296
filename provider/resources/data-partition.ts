import { computed, fields } from "../plugin/schema";
import { awsDataSource } from "./aws/define";
import { partitionOf } from "./aws/regions";

export const dataPartition = awsDataSource({
  schema: fields(["partition", "dns_suffix", "reverse_dns_prefix"], computed("string")),
  global: true,

  async read(_query, aws) {
    const { id, dnsSuffix } = partitionOf(aws.region);
    return { id, partition: id, dns_suffix: dnsSuffix, reverse_dns_prefix: dnsSuffix.split(".").reverse().join(".") };
  },
});
