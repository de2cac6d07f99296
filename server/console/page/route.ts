// The address holds all that a link needs: `#/PAGE/SUBJECT?account=…&region=…`.

import { useEffect, useState } from "preact/hooks";
import { parseArn } from "../../../common/arn";
import type { Place } from "../api";

export const ACCOUNT_PATTERN = "\\d{12}";
export const REGION_PATTERN = "[a-z0-9\\-]{1,64}";

export interface Route extends Partial<Place> {
  readonly page: string;
  /** An ARN, or a message's id. */
  readonly subject?: string;
}

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return parseRoute(hash);
}

function parseRoute(hash: string): Route {
  const [, page, subject, query] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/.exec(hash) ?? [];
  const parameters = new URLSearchParams(query);
  const named = subject ? (new URLSearchParams(`s=${subject}`).get("s") as string) : undefined;
  // An ARN says where it is.
  const arn = parseArn(named ?? "");
  return {
    page: page || "certificates",
    subject: named,
    account: matching(arn?.account ?? parameters.get("account"), ACCOUNT_PATTERN),
    region: matching(arn?.region ?? parameters.get("region"), REGION_PATTERN),
  };
}

function matching(text: string | null, pattern: string): string | undefined {
  return text !== null && new RegExp(`^${pattern}$`).test(text) ? text : undefined;
}

export function linkTo({ account, region }: Place, page: string, subject?: string): string {
  const path = subject ? `${page}/${encodeURIComponent(subject).replace(/%3A|%2F/g, decodeURIComponent)}` : page;
  return `#/${path}${parseArn(subject ?? "") ? "" : `?${new URLSearchParams({ account, region })}`}`;
}
