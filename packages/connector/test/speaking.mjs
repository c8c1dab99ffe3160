import { appendFileSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { speak } from "../../../scripts/scratch/hosts/speak.mjs";

/** A session of `host` for an in-process person. `change` may alter each payload and row on its way. */
export function sessionOf(dev, host, { hooks = true, change = (value) => value, ...options } = {}) {
  return speak(host, {
    home: dev.home,
    cwd: dev.repo,
    at: Date.now() - 60_000,
    hook: (event, payload, now) => (hooks ? dev.hook(host, event, change(payload, "hook"), { now }).stdout : ""),
    row(path, value) {
      mkdirSync(dirname(path), { recursive: true });
      appendFileSync(path, `${JSON.stringify(change(value, "row"))}\n`);
    },
    ...options,
  });
}

export const EDIT = { file: "src/cart.js", from: "old line\n", to: "new line\n" };

/** One turn with a call of each kind, one of which fails. */
export function playTurn(session, prompt = "Fix the total") {
  session.prompt(prompt);
  session.work(
    "Looking.",
    { command: "ls src", output: "cart.js" },
    { command: "npm test", output: "1 failed", exitCode: 3 },
  );
  session.work("Editing.", EDIT, { file: "src/tax.js", content: "VAT\n" });
  session.answer("Fixed.");
}

export function playWhole(session, prompt) {
  session.start();
  playTurn(session, prompt);
  session.end();
  return session;
}
