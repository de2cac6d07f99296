// What the browser remembers. It may refuse storage, or hold something else under these keys, and the page goes on.

type Shelf = "localStorage" | "sessionStorage";

export function recall(key: string, shelf: Shelf = "localStorage"): string | undefined {
  try {
    return window[shelf].getItem(`localacm.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string, shelf: Shelf = "localStorage"): void {
  try {
    window[shelf].setItem(`localacm.${key}`, value);
  } catch {
    // The choice then lasts until the page is left.
  }
}
