import { KeyRound } from "lucide-preact";
import { useState } from "preact/hooks";
import { getJson, setReadKey } from "../data/api.js";
import { Notice } from "../ui/notice.js";
import { useTitle } from "../ui/use-title.js";

export function SignIn() {
  const [key, setKey] = useState("");
  const [problem, setProblem] = useState("");
  useTitle("Sign in");

  function submit(event: Event): void {
    event.preventDefault();
    const secret = key.trim();
    if (!/^\w+$/.test(secret)) {
      setProblem("That is not a key. A read key starts with tnr_.");
      return;
    }
    getJson("/revision", {}, secret).then(
      () => setReadKey(secret),
      (error: Error) => setProblem(error.message),
    );
  }
  return (
    <Notice icon={KeyRound} title="Sign in to your team's traces">
      <p>
        Ask whoever runs this server for a read key. They make one with{" "}
        <code>tracenote serve keys create &lt;name&gt; --read</code>.
      </p>
      <form class="sign-in" onSubmit={submit}>
        <input
          type="password"
          aria-label="Read key"
          placeholder="tnr_…"
          autocomplete="current-password"
          required
          onInput={(event) => setKey(event.currentTarget.value)}
        />
        <button type="submit" class="button primary">
          Sign in
        </button>
      </form>
      <p class="tone-bad" role="alert">
        {problem}
      </p>
    </Notice>
  );
}
