// Seeded traces shaped like coding-agent sessions: prompts, model calls and tools, with previews of realistic length.
import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";

const USERS = [
  "Ana Silva",
  "Ben Okafor",
  "Chen Wei",
  "Dara Novak",
  "Eli Haddad",
  "Freya Berg",
  "Gita Rao",
  "Hugo Marin",
];
const AGENTS = [
  ["claude-code", "anthropic", "claude-sonnet-4-5"],
  ["claude-code", "anthropic", "claude-opus-4-5"],
  ["copilot-cli", "openai", "gpt-5.4"],
  ["codex", "openai", "gpt-5-mini"],
  ["gemini-cli", "google", "gemini-2.5-pro"],
];
const TOOLS = [
  ["Read", "read"],
  ["Read", "read"],
  ["Grep", "search"],
  ["Edit", "edit"],
  ["Bash", "shell"],
  ["Bash", "shell"],
  ["Write", "edit"],
];
const VERBS = [
  "Fix",
  "Add tests for",
  "Speed up",
  "Refactor",
  "Document",
  "Validate input in",
  "Remove dead code from",
];
const AREAS = [
  "cart",
  "checkout",
  "invoice",
  "search",
  "login",
  "webhook",
  "inventory",
  "shipping",
  "refund",
  "coupon",
];
const SYLLABLES = "ba ce di fo gu ha je ki lo mu na pe qi ro su ta ve wi xo zu".split(" ");
const VOCABULARY = 50_000;

export const STEPS_PER_TRACE = 50;

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** The word of this rank in the vocabulary: 1 is in every trace, 40,000 in very few. */
export function wordOfRank(rank) {
  return [...(rank + 20).toString(20)].map((digit) => SYLLABLES[Number.parseInt(digit, 20)]).join("");
}
const WORDS = Array.from({ length: VOCABULARY }, (_, rank) => wordOfRank(rank));

/** The same `number` always gives the same trace. */
export function sampleTrace(number, startMs, stepCount = STEPS_PER_TRACE) {
  const random = seeded(number * 7919 + 1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const between = (low, high) => Math.round(low + random() * (high - low));
  // Ranks follow Zipf's law, as words in real text do.
  const text = (words) => Array.from({ length: words }, () => WORDS[Math.floor(VOCABULARY ** random())]).join(" ");
  const hex = (digits) => Array.from({ length: digits }, () => between(0, 15).toString(16)).join("");

  const [framework, provider, model] = pick(AGENTS);
  const area = pick(AREAS);
  const name = `${pick(VERBS)} the ${area} ${pick(["service", "page", "job", "API"])}`;
  let clock = startMs;
  let context = between(8000, 20_000);
  let prompt;

  function modelCall() {
    const cached_tokens = context;
    context = Math.min(context + between(200, 2500), 180_000);
    const llm = { provider, model, prompt_tokens: context, cached_tokens, completion_tokens: between(40, 900) };
    return { action: "llm_call", description: model, duration_ms: between(900, 9000), llm };
  }
  function toolCall() {
    const [tool, kind] = pick(TOOLS);
    const file = `src/${area}/${text(1)}.ts`;
    const isShell = kind === "shell";
    const failure = random() < (isShell ? 0.15 : 0.02) && {
      error_type: "ToolError",
      message: text(10),
      recoverable: true,
    };
    return {
      action: "tool_use",
      description: isShell ? `npm test -- ${file}` : file,
      duration_ms: isShell ? between(400, 12_000) : between(5, 150),
      tool: { name: tool, kind, files: isShell ? [] : [file] },
      input_preview: text(14),
      output_preview: text(40),
      ...(failure && { status: "error", error: failure }),
    };
  }

  const steps = Array.from({ length: stepCount }, (_, i) => {
    const common = { id: `step-${i}`, started_at: new Date(clock).toISOString(), status: "ok" };
    if (i % 25 === 0) {
      prompt = {
        ...common,
        action: "user_prompt",
        description: name,
        input_preview: `${name}: ${text(20)}`,
        duration_ms: 0,
      };
      return prompt;
    }
    const step = { ...common, parent_id: prompt.id, ...(i % 2 ? modelCall() : toolCall()) };
    clock += step.duration_ms;
    prompt.duration_ms += step.duration_ms;
    return step;
  });
  return {
    schema_version: 1,
    id: `${hex(8)}-${hex(4)}-${hex(4)}-${hex(4)}-${number.toString(16).padStart(12, "0")}`,
    name,
    description: "A sample session",
    current_datetime: new Date(startMs).toISOString(),
    duration: (clock - startMs) / 1000,
    status: random() < 0.06 ? "error" : "ok",
    input_summary: steps[0]?.input_preview,
    output_summary: text(30),
    steps,
    errors: [],
    environment: { framework, user: pick(USERS), branch: `${area}-${between(100, 999)}` },
  };
}

/** Adds traces to a person's state folder, as a service with no endpoint does. */
export function recordLocally({ state }, traces) {
  mkdirSync(join(state, "traces"), { recursive: true });
  const lines = traces.map((trace) => `${JSON.stringify(trace)}\n`);
  appendFileSync(join(state, "traces/2026-12-01.v1.jsonl"), lines.join(""));
}
