import { useEffect } from "preact/hooks";
import { token } from "../api/client";
import { Field, onSubmit, type Answers } from "../ui/forms";
import { Alert, Card } from "../ui/layout";

export function Brand() {
  return (
    <div class="brand">
      <img src="/icon.svg" alt="" width={32} height={32} /> mirrorlab
    </div>
  );
}

export function SignIn({ refused, onToken }: { refused: boolean; onToken: () => void }) {
  useEffect(() => {
    document.title = "Sign in · mirrorlab";
    document.querySelector("input")?.focus();
  }, []);
  const take = (answers: Answers) => {
    // A header cannot carry other characters, and no token has them.
    token.set(
      answers("token")
        .trim()
        .replace(/[^ -~]+/g, "?"),
    );
    onToken();
  };
  return (
    <main class="sign-in">
      <Brand />
      <Card>
        <h1>Sign in</h1>
        <form class="stack" onSubmit={onSubmit(take)}>
          <Field label="Token" name="token" type="password" autocomplete="current-password" required />
          {refused && <Alert>The server does not accept that token. It may be mistyped, or revoked.</Alert>}
          <button class="solid">Sign in</button>
        </form>
        <p class="muted">
          Your coordinator gives you your lab's token. If you started the server, the admin's token is beside the
          database, in the file that ends in <code>.token</code>.
        </p>
      </Card>
    </main>
  );
}
