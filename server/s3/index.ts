// S3's protocol is its own: objects are raw bodies of any size. So it reads the request itself, and declares no operations.

import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { partitionOf } from "../../common/arn";
import { quote } from "../../common/text";
import { type XmlElements, xmlDocument } from "../../common/xml";
import { AwsError } from "../aws/errors";
import type { Call } from "../aws/operation";
import { takePage } from "../aws/paging";
import { Buckets, MAX_KEPT_BYTES, type StoredObject } from "./buckets";
import { MultipartUploads, readUpload, type Upload } from "./upload";

const NAMESPACE = "http://s3.amazonaws.com/doc/2006-03-01/";
const MAX_KEYS = 1000;
/** Query parameters that qualify an operation and do not choose one. */
const QUALIFIER = /^(x-id|prefix|max-keys|encoding-type|continuation-token|delimiter|partNumber)$/;

interface S3Reply {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: string | Buffer;
}

interface S3Request {
  readonly call: Call;
  readonly buckets: Buckets;
  readonly bucket: string;
  readonly key: string;
  readonly query: URLSearchParams;
  readonly upload: Upload;
}

const empty = (status = 200, headers: Record<string, string> = {}): S3Reply => ({ status, headers, body: "" });

function xml(root: string, content: XmlElements, namespace = NAMESPACE): S3Reply {
  return { status: 200, headers: { "content-type": "application/xml" }, body: xmlDocument(root, namespace, content) };
}

function headersOf({ etag, changedAt, size }: StoredObject): Record<string, string> {
  return { etag, "last-modified": new Date(changedAt).toUTCString(), "content-length": String(size) };
}

function requireObject({ buckets, bucket, key }: S3Request): StoredObject {
  const object = buckets.findObject(bucket, key);
  if (!object) throw new AwsError("NoSuchKey", "The specified key does not exist.", 404);
  return object;
}

function store({ call, buckets, bucket, key }: S3Request, upload: Upload): Promise<StoredObject> {
  return call.world.store.transact(() => buckets.put({ bucket, key, ...upload }));
}

function listObjects({ buckets, bucket, query }: S3Request): S3Reply {
  const prefix = query.get("prefix") ?? "";
  const limit = Math.min(Number(query.get("max-keys")) || MAX_KEYS, MAX_KEYS);
  const objects = buckets.objects.scan("bucket", bucket, query.get("continuation-token") ?? prefix);
  const { items, next } = takePage(objects, limit, ({ key }) => key.startsWith(prefix));
  return xml("ListBucketResult", {
    Name: bucket,
    Prefix: prefix,
    KeyCount: items.length,
    IsTruncated: next !== undefined,
    NextContinuationToken: next?.key,
    Contents: items.map(({ key, size, etag, changedAt }) => ({
      Key: key,
      Size: size,
      ETag: etag,
      LastModified: new Date(changedAt).toISOString(),
    })),
  });
}

/** By method, target and the query parameters that choose an operation. */
const OPERATIONS: Record<string, (request: S3Request) => S3Reply | Promise<S3Reply>> = {
  "PUT bucket": ({ call, buckets, bucket }) =>
    call.world.store.transact(() => buckets.create(call, bucket)).then(() => empty()),
  "HEAD bucket": ({ buckets, bucket }) => empty(200, { "x-amz-bucket-region": buckets.require(bucket).region }),
  "GET bucket list-type": listObjects,
  "GET bucket location"({ buckets, bucket }) {
    const { region } = buckets.require(bucket);
    return {
      ...empty(),
      body: `<LocationConstraint xmlns="${NAMESPACE}">${region === "us-east-1" ? "" : region}</LocationConstraint>`,
    };
  },
  "GET bucket encryption": () =>
    xml("ServerSideEncryptionConfiguration", {
      Rule: { ApplyServerSideEncryptionByDefault: { SSEAlgorithm: "AES256" } },
    }),

  "PUT object": async (request) => empty(200, { etag: (await store(request, request.upload)).etag }),
  "HEAD object": (request) => empty(200, headersOf(requireObject(request))),
  "GET object"(request) {
    const object = requireObject(request);
    if (object.content !== undefined)
      return { status: 200, headers: headersOf(object), body: Buffer.from(object.content, "base64") };
    throw new AwsError(
      "InvalidObjectState",
      `localacm does not keep the content of objects over ${MAX_KEPT_BYTES} bytes.`,
      403,
    );
  },
  "DELETE object": ({ call, buckets, bucket, key }) =>
    call.world.store.transact(() => buckets.delete(bucket, key)).then(() => empty(204)),

  "POST object uploads"({ call, bucket, key }) {
    const UploadId = randomUUID();
    call.world.use(MultipartUploads).begin(UploadId);
    return xml("InitiateMultipartUploadResult", { Bucket: bucket, Key: key, UploadId });
  },
  "PUT object uploadId"({ call, query, upload }) {
    call.world.use(MultipartUploads).add(query.get("uploadId") ?? "", query.get("partNumber") ?? "", upload);
    return empty(200, { etag: upload.etag });
  },
  async "POST object uploadId"(request) {
    const { bucket, key, etag } = await store(
      request,
      request.call.world.use(MultipartUploads).end(request.query.get("uploadId") ?? ""),
    );
    return xml("CompleteMultipartUploadResult", { Bucket: bucket, Key: key, ETag: etag });
  },
  "DELETE object uploadId"({ call, query }) {
    call.world.use(MultipartUploads).end(query.get("uploadId") ?? "");
    return empty(204);
  },
};

function locate({ url = "", headers }: IncomingMessage): Pick<S3Request, "bucket" | "key" | "query"> {
  const [, path = "", search] = url.match(/^\/([^?]*)\??(.*)$/s) ?? [];
  const inHost = headers.host?.match(/^(?!s3\.)(.+?)(\.s3)?\.localhost(:\d+)?$/)?.[1];
  try {
    const [bucket = "", ...key] = decodeURIComponent(inHost ? `${inHost}/${path}` : path).split("/");
    return { bucket, key: key.join("/"), query: new URLSearchParams(search) };
  } catch {
    throw new AwsError("InvalidURI", "Couldn't parse the specified URI.");
  }
}

/** The IAM actions of the operations whose action does not follow from the method alone. */
const ACTIONS: Record<string, string> = {
  "PUT bucket": "CreateBucket",
  "HEAD bucket": "ListBucket",
  "GET bucket list-type": "ListBucket",
  "GET bucket location": "GetBucketLocation",
  "GET bucket encryption": "GetEncryptionConfiguration",
  "DELETE object": "DeleteObject",
  "DELETE object uploadId": "AbortMultipartUpload",
};

async function answer(identify: () => Call, incoming: IncomingMessage): Promise<S3Reply> {
  const call = identify();
  const upload = await readUpload(incoming);
  const { bucket, key, query } = locate(incoming);
  const choosers = [...query.keys()].filter((name) => !QUALIFIER.test(name));
  if (incoming.headers["x-amz-copy-source"]) choosers.push("copy");
  const name = [incoming.method, key ? "object" : bucket ? "bucket" : "service", ...choosers].join(" ");
  const operation = OPERATIONS[name];
  if (!operation)
    throw new AwsError("NotImplemented", `The s3 operation ${quote(name, 100)} is not modelled by localacm.`);
  call.world.iam?.authorizer.authorize(call, {
    action: `s3:${ACTIONS[name] ?? (/^(GET|HEAD) /.test(name) ? "GetObject" : "PutObject")}`,
    resource: `arn:${partitionOf(call.region)}:s3:::${bucket}${key && `/${key}`}`,
    input: {},
    isJson: false,
  });
  const buckets = call.world.use(Buckets);
  if (name !== "PUT bucket") buckets.require(bucket);
  return operation({ call, buckets, bucket, key, query, upload });
}

export async function serveS3(
  identify: () => Call,
  request: IncomingMessage,
  response: ServerResponse,
  requestId: string,
): Promise<void> {
  const { status, headers, body } = await answer(identify, request).catch((error): S3Reply => {
    if (!(error instanceof AwsError)) throw error;
    return {
      ...xml("Error", { Code: error.code, Message: error.message, RequestId: requestId }, ""),
      status: error.status,
    };
  });
  response
    .writeHead(status, { "content-length": Buffer.byteLength(body), ...headers, "x-amz-request-id": requestId })
    .end(body);
}
