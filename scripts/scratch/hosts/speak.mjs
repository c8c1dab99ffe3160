// What each host sends to its hooks and writes to its transcript for one and the same session.
// The conformance suite plays both; the history tests and benchmark keep only the rows.
import { randomUUID } from "node:crypto";
import { claude } from "./claude.mjs";
import { codex } from "./codex.mjs";
import { copilot } from "./copilot.mjs";
import { gemini } from "./gemini.mjs";

/**
 * A dialect takes `{ id, home, cwd, now, hook(event, payload), row(value) }`, and gives its transcript's `path`,
 * a method for each stage of a session, and `hear(stdout, event)`: what the host makes of a hook's reply.
 * A call is `{ command }`, `{ file, from, to }` or `{ file, content }`, with the `output` and `exitCode` that it ends in.
 */
export const DIALECTS = { copilot, claude, codex, gemini };

/** `hook(event, payload, now)` gives the hook's stdout. `row(path, value)` appends to the transcript. */
export function speak(host, { home, cwd, id = randomUUID(), at = Date.now(), hook = () => "", row }) {
  let clock = at;
  const now = () => (clock += 10);
  const heard = [];
  const dialect = DIALECTS[host]({
    id,
    home,
    cwd,
    now,
    iso: () => new Date(now()).toISOString(),
    row: (value) => row(dialect.path, value),
    hook(event, payload) {
      const reply = { event, ...dialect.hear(hook(event, payload, now()), event) };
      if (reply.context || reply.notice || reply.denied || reply.asked) heard.push(reply);
      return reply;
    },
  });
  const usage = { prompt_tokens: 0, completion_tokens: 0, api_calls_count: 0 };
  function reply(text, calls) {
    const n = ++usage.api_calls_count;
    const tokens = { input: 100 + (n % 50), cached: 1000 * (1 + (n % 90)), output: 20 + (n % 70) };
    usage.prompt_tokens += tokens.input + tokens.cached;
    usage.completion_tokens += tokens.output;
    dialect.reply({ id: randomUUID(), text, calls, ...tokens });
  }

  return {
    id,
    path: dialect.path,
    /** The tokens spent so far. */
    usage,
    /** Each reply of a hook that the host took any notice of. */
    heard,
    start: dialect.start,
    prompt: dialect.prompt,
    /** One reply of the model, and the calls that it makes. */
    work(text, ...wanted) {
      const calls = wanted.map((call) => ({ id: `call_${randomUUID()}`, output: "Done.", ...call }));
      reply(text, calls);
      for (const call of calls) {
        call.denied = dialect.beforeTool(call).denied;
        dialect.afterTool(call);
      }
      dialect.afterCalls?.(calls);
    },
    answer(text) {
      reply(text, []);
      dialect.stop(text);
    },
    end: dialect.end,
  };
}
