/** ACM's pattern for a certificate's names, as its API model spells it. */
export const DOMAIN_PATTERN = "(\\*\\.)?(((?!-)[A-Za-z0-9-]{0,62}[A-Za-z0-9])\\.)+((?!-)[A-Za-z0-9-]{1,62}[A-Za-z0-9])";

/** Lower case and no final dot: the form in which names are compared. */
export function canonicalName(name: string): string {
  return (name.endsWith(".") ? name.slice(0, -1) : name).toLowerCase();
}

export function withoutWildcard(name: string): string {
  return name.startsWith("*.") ? name.slice(2) : name;
}

/** Whether a canonical name is `domain` or lies below it. */
export function isWithin(name: string, domain: string): boolean {
  return name === domain || name.endsWith(`.${domain}`);
}

/** `a.b.c`, `b.c`, `c`. */
export function selfAndAncestors(name: string): string[] {
  const names = [name];
  for (let dot = name.indexOf("."); dot !== -1; dot = name.indexOf(".", dot + 1)) names.push(name.slice(dot + 1));
  return names;
}

/** Whether a name on a certificate is good for `host`. A wildcard stands for exactly one label. */
export function covers(certificateName: string, host: string): boolean {
  const [name, wanted] = [canonicalName(certificateName), canonicalName(host)];
  return name === wanted || (name.startsWith("*.") && selfAndAncestors(wanted)[1] === name.slice(2));
}
