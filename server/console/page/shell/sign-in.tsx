import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Refused, read, setToken } from "../backend/control";
import { useAction } from "../hooks";
import { Button } from "../ui/button";
import { Form, TextField } from "../ui/form";
import { Problem } from "../ui/layout";

const WRONG = "That is not this backend's token.";

export function SignIn({ onSignedIn }: { onSignedIn: () => void }): VNode {
  const [text, setText] = useState("");
  const action = useAction();
  const signIn = async (): Promise<void> => {
    // No header can carry anything else.
    if (!/^[ -~\xa0-\xff]+$/.test(text.trim())) throw new Error(WRONG);
    setToken(text.trim());
    await read("clock").catch((error) => {
      throw error instanceof Refused ? new Error(WRONG) : error;
    });
    onSignedIn();
  };
  return (
    <main class="sign-in sheet">
      <Form onSubmit={() => action.run(signIn)}>
        <img src="icon.svg" alt="" width="40" height="40" />
        <h1>Sign in to localacm</h1>
        <TextField
          label="Token"
          type="password"
          hint="The --token that the backend was started with. This tab keeps it until it is closed."
          required
          value={text}
          onChange={setText}
        />
        <Problem message={action.error} />
        <Button kind="primary" isBusy={action.isBusy}>
          Sign in
        </Button>
      </Form>
    </main>
  );
}
