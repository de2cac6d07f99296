import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Overview, Place } from "../api";

/** What every page may ask of the console around it. */
export interface Session {
  readonly overview: Overview;
  readonly place: Place;
  /** The time on the backend's clock. */
  now(): number;
  /** The address of a page, in the present account and region. */
  link(page: string, subject?: string): string;
  go(page: string, subject?: string): void;
  /** Says, briefly and also to screen readers, that something was done. */
  announce(message: string): void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}
