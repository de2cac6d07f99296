import { read } from "./control";

export interface MailRoute {
  readonly name: string;
  /** The domain whose five system mailboxes get the mail. */
  readonly domain: string;
  readonly hasMx: boolean;
}

/** The MX look-up that the console, unlike the API, does before it has mail sent. */
export function findMailRoutes(names: readonly string[]): Promise<MailRoute[]> {
  return Promise.all(
    names.map(async (name) => ({
      name,
      ...(await read<Omit<MailRoute, "name">>("console/api/mail-domain", { name })),
    })),
  );
}
