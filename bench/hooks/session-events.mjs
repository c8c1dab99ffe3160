// One session's worth of hook calls for a host, in order: every event that `init` installs, and each kind of tool.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { CART } from "../../scripts/scratch/person.mjs";
import { playSession } from "../../scripts/scratch/played-session.mjs";

const discount = (_, i) => `export function discount${i + 1}(price) {\n  return price * ${(i + 1) / 100};\n}\n\n`;
/** A file of 200 lines. */
export const SOURCE = Array.from({ length: 49 }, discount).join("") + CART;

const PROMPT = "Make the cart total respect quantity, then run the tests for the checkout and fix whatever fails.";
const TEST_OUTPUT = "PASS src/cart.test.js\n  total\n    ✓ adds up the prices of all items (3 ms)\n".repeat(20);
const AGENT = { agentId: "a1", agentType: "explore", agent_id: "a1", agent_type: "Explore" };
const ERROR = { copilot: "errorOccurred", claude: "StopFailure" };

/** Cases for `timeHooks`. Each round is a new session, unless `id` names one to carry on. */
export function sessionEvents(person, host, id) {
  const file = join(person.repo, "src/cart.js");
  const isCopilot = host === "copilot";
  const named = (event) => (isCopilot ? event[0].toLowerCase() + event.slice(1) : event);
  const ids = new Map();
  const calls = new Map();
  const once = (map, key, make) => map.get(key) ?? map.set(key, make()).get(key);
  const session = (round) => playSession(person, host, { id: id ?? once(ids, round, randomUUID) });
  const call = (round, ...tool) => once(calls, JSON.stringify([round, tool]), () => session(round).call(...tool));

  const event = (name, key, fields = {}, before) => ({
    name,
    person,
    host,
    event: session(0).eventName(key) ?? named(key),
    before,
    payload: (round) => session(round).payload(typeof fields === "function" ? fields(round) : fields),
  });
  const tool = (name, args, [text, code], work) => [
    event(`before ${name}`, "pre", (round) => call(round, ...args)),
    event(`after ${name}`, "post", (round) => ({ ...call(round, ...args), ...session(0).result(text, code) }), work),
  ];
  const edit = ["item.price", "item.price * item.quantity"];

  return [
    event("session start", "start", { source: isCopilot ? "new" : "startup" }, () =>
      person.write("src/cart.js", SOURCE),
    ),
    event("prompt", "prompt", { prompt: PROMPT }),
    // No hook runs after a read.
    event("before a read", "pre", (round) => call(round, "read", file)),
    ...tool("an edit", ["edit", file, ...edit], ["Saved."], () => person.write("src/cart.js", SOURCE.replace(...edit))),
    ...tool("a command", ["shell", "cd src && npm test -- cart 2>&1 | tail -40"], [TEST_OUTPUT, 0]),
    event("tool failure", "PostToolUseFailure", (round) => ({
      ...call(round, "read", `${file}x`),
      error: "The file does not exist.",
    })),
    event("subagent start", "SubagentStart", AGENT),
    event("subagent stop", "SubagentStop", { ...AGENT, response: "Found it.", last_assistant_message: "Found it." }),
    event("compaction", "compact", { trigger: "auto" }),
    { ...event("error", "stop", { error: isCopilot ? { message: "Overloaded" } : "overloaded" }), event: ERROR[host] },
    event("turn end", "stop", { stopReason: "end_turn", last_assistant_message: "The total now respects quantity." }),
    event("session end", "end", { reason: isCopilot ? "complete" : "other" }),
  ];
}
