import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SECOND } from "../../../common/duration";
import { type Authority, authorityName, createRootAuthority, listAuthorities } from "./backend/authorities";
import { idOf, inWords } from "./format";
import { type Loaded, useAction, useLoad } from "./hooks";
import { useSession } from "./session";
import { Button, CopyButton } from "./ui/button";
import { TextField } from "./ui/form";
import { Await, Empty, Page, Problem } from "./ui/layout";
import { Dialog } from "./ui/overlays";
import { Moment, Status } from "./ui/status";
import { Table } from "./ui/table";

export function useAuthorities(): Loaded<Authority[]> {
  const { place, overview } = useSession();
  return useLoad(() => listAuthorities(place), overview.revisions.authorities);
}

export function AuthoritiesPage(): VNode {
  const [isCreating, setCreating] = useState(false);
  const create = (
    <Button kind="primary" onClick={() => setCreating(true)}>
      Create a root CA
    </Button>
  );
  return (
    <Page title="Private CAs" lead="This account's own, and those shared with it." actions={create}>
      <Await of={useAuthorities()}>{(all) => <AuthorityTable all={all} />}</Await>
      {isCreating && <CreateDialog onClose={() => setCreating(false)} />}
    </Page>
  );
}

function AuthorityTable({ all }: { all: readonly Authority[] }): VNode {
  if (all.length === 0) {
    return (
      <Empty icon="key" title="No private CAs">
        A private CA issues certificates for any name at once, and they can be exported with their keys.
      </Empty>
    );
  }
  return (
    <Table
      label="Private CAs"
      rows={all}
      keyOf={({ Arn }) => Arn}
      columns={{
        Name: (authority) => <span class="name">{authorityName(authority)}</span>,
        Status: (authority) => <Status status={authority.Status} />,
        Type: ({ Type }) => inWords(Type),
        Key: (authority) => authority.CertificateAuthorityConfiguration.KeyAlgorithm,
        Owner: ({ OwnerAccount }) => OwnerAccount,
        Expires: ({ NotAfter }) => NotAfter && <Moment time={NotAfter * SECOND} />,
        ID: ({ Arn }) => (
          <span class="copyable">
            <code>{idOf(Arn).slice(0, 8)}</code>
            <CopyButton text={Arn} what="the ARN" />
          </span>
        ),
      }}
    />
  );
}

function CreateDialog({ onClose }: { onClose: () => void }): VNode {
  const { place, announce } = useSession();
  const [name, setName] = useState("");
  const action = useAction();
  const create = async (): Promise<void> => {
    await createRootAuthority(place, name.trim());
    announce("The CA is active.");
    onClose();
  };
  return (
    <Dialog
      title="Create a root CA"
      onClose={onClose}
      onSubmit={() => action.run(create)}
      buttons={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" isBusy={action.isBusy}>
            Create
          </Button>
        </>
      }
    >
      <TextField
        label="Common name"
        hint="The CA gets an RSA 2048 key and a self-signed certificate for 20 years, and lets ACM renew what it issues."
        placeholder="Example Root CA"
        required
        pattern=".*\S.*"
        value={name}
        onChange={setName}
      />
      <Problem message={action.error} />
    </Dialog>
  );
}
