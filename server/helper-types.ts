// Part of the package's types, and kept for good. It imports nothing that needs a library's types.

import type { Finding } from "../common/findings";

/** What a test can do that an AWS client cannot. Each rejects with a message that names any mistake in its arguments. */
export interface Helpers {
  readonly clock: {
    now(): Date;
    /** Takes a duration such as `72h` (units `s m h d`). Resolves to the new time, once all that fell due has happened. */
    advance(duration: string): Promise<Date>;
  };
  /** The records at a DNS host outside AWS. `NS` is a delegation at the registrar. */
  readonly dns: {
    /** Replaces the record's values. Resolves once the certificates that waited for it have been checked. */
    set(name: string, type: string, values: string | readonly string[]): Promise<void>;
    delete(name: string, type: string): Promise<void>;
    /** The values that public DNS gives, from hosted zones too, through any CNAMEs. */
    resolve(name: string, type: string): Promise<string[]>;
  };
  readonly mail: {
    /** To every address, oldest first. */
    list(): Promise<MailMessage[]>;
    /** Follows the link of the message with this id. */
    approve(id: string): Promise<void>;
  };
  /** Marks a certificate as in use by a resource, with none of that service's checks. */
  readonly usage: {
    attach(certificateArn: string, resourceArn: string): Promise<void>;
    release(certificateArn: string, resourceArn: string): Promise<void>;
  };
  readonly faults: {
    add(fault: CallFault | DomainFault): Promise<void>;
    clear(): Promise<void>;
  };
  /** What is wrong, or is going to be, with a certificate (by ARN or domain) or a stack (by id or name). */
  explain(subject: string): Promise<Finding[]>;
  /** The EventBridge and Health events, oldest first: all, or those of one resource. */
  events(resourceArn?: string): Promise<AwsEvent[]>;
  /** Forgets every resource, message and fault, and puts the clock back. */
  reset(): Promise<void>;
}

export interface MailMessage {
  readonly id: string;
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly domain: string;
  readonly certificateArn: string;
  /** Absent from notices. */
  readonly approvalUrl?: string;
}

/** Makes calls fail. */
export interface CallFault {
  /** Such as `acm:DescribeCertificate`, or `acm:*`. */
  readonly action: string;
  readonly error: string;
  readonly message?: string;
  /** @default every call, until the faults are cleared */
  readonly times?: number;
}

/** Makes requests and renewals for a name fail. */
export interface DomainFault {
  readonly domain: string;
  readonly failureReason: string;
}

/** EventBridge's envelope. */
export interface AwsEvent {
  readonly version: "0";
  readonly id: string;
  readonly "detail-type": string;
  readonly source: string;
  readonly account: string;
  readonly time: string;
  readonly region: string;
  readonly resources: readonly string[];
  readonly detail: Record<string, unknown>;
}
