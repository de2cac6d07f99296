import { AwsError } from "../aws/errors";
import type { Table } from "../store/table";
import type { Owner } from "../store/vault";
import type { World } from "../world/world";

/** The size of the largest template. Of a larger object, which can only be an asset, the content is not kept. */
export const MAX_KEPT_BYTES = 1024 * 1024;

export interface Bucket extends Owner {
  readonly name: string;
}

export interface StoredObject {
  readonly bucket: string;
  readonly key: string;
  readonly size: number;
  readonly etag: string;
  readonly changedAt: number;
  /** In base64. */
  readonly content?: string;
}

/** As much of S3 as it takes to hand a template to CloudFormation. Anyone may read and write any bucket. */
export class Buckets {
  private readonly buckets: Table<Bucket>;
  readonly objects: Table<StoredObject>;

  constructor(private readonly world: World) {
    this.buckets = world.store.table<Bucket>({ name: "buckets", key: ({ name }) => name });
    this.objects = world.store.table<StoredObject>({
      name: "objects",
      key: ({ bucket, key }) => `${bucket}/${key}`,
      order: ({ key }) => key,
      indexes: { bucket: ({ bucket }) => bucket },
    });
  }

  /** The CDK's asset buckets exist from the start, as in a bootstrapped account. */
  require(name: string): Bucket {
    const [, account, region] = name.match(/^cdk-[\w-]+-assets-(\d{12})-([a-z0-9-]+)$/) ?? [];
    const bucket = account && region ? { name, account, region } : this.buckets.get(name);
    if (!bucket) throw new AwsError("NoSuchBucket", "The specified bucket does not exist", 404);
    return bucket;
  }

  create({ account, region }: Owner, name: string): void {
    if (!/^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/.test(name)) {
      throw new AwsError("InvalidBucketName", "The specified bucket is not valid.");
    }
    if ((this.buckets.get(name)?.account ?? account) !== account) {
      throw new AwsError("BucketAlreadyExists", "The requested bucket name is not available.", 409);
    }
    this.buckets.put({ name, account, region });
  }

  findObject(bucket: string, key: string): StoredObject | undefined {
    return this.objects.get(`${bucket}/${key}`);
  }

  put(object: Omit<StoredObject, "changedAt">): StoredObject {
    this.require(object.bucket);
    return this.objects.put({ ...object, changedAt: this.world.clock.now() });
  }

  delete(bucket: string, key: string): void {
    this.objects.delete(`${bucket}/${key}`);
  }
}
