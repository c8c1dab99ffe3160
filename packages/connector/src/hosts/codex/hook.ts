import { reasonToDeny } from "../cannot-ask.js";
import type { HookHost } from "../host.js";
import { nestedReply } from "../nested-reply.js";
import { asText, pascalCase } from "../payload.js";
import { parseCodexHook } from "./parse.js";

/** On any other event, `hookSpecificOutput` is an unknown key. */
const TAKES_CONTEXT = /^(?:SessionStart|UserPromptSubmit|PreToolUse|PostToolUse)$/;

export const codexHook: HookHost = {
  name: "codex",
  framework: "codex",
  title: "Codex CLI",
  matchesEnv: (env) => Boolean(env.CODEX_MANAGED_PACKAGE_ROOT || env.CODEX_THREAD_ID),
  matchesPayload: (payload) =>
    !("timestamp" in payload) && /[\\/]rollout-[^\\/]{1,200}$/.test(asText(payload.transcript_path) ?? ""),
  parse: parseCodexHook,
  reply({ context, notice, decision }, { event }) {
    const name = pascalCase(event);
    return nestedReply(name, {
      notice,
      context: TAKES_CONTEXT.test(name) ? context : undefined,
      // Codex takes "ask" for a broken hook, and runs the tool.
      decision: decision && { ...decision, decision: "deny", reason: reasonToDeny(decision) },
    });
  },
};
