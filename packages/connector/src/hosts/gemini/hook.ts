import { reasonToDeny } from "../cannot-ask.js";
import type { HookHost, HookInput, Reply, Verdict } from "../host.js";
import { asText, pascalCase } from "../payload.js";
import { parseGeminiHook } from "./parse.js";

/** Before a tool, the reason of a deny is all that reaches the model. */
function takesContext({ decision }: Verdict, { event }: HookInput): boolean {
  return decision !== undefined || /^(?:SessionStart|BeforeAgent|AfterTool)$/.test(pascalCase(event));
}

function reply(verdict: Verdict, input: HookInput): Reply {
  const { notice, decision } = verdict;
  const context = takesContext(verdict, input) ? verdict.context : undefined;
  // Gemini knows "ask", but with `-p` it then quits in mid-turn, and a hook cannot tell how it was started.
  const answer = decision
    ? { decision: "deny", reason: reasonToDeny(decision) + (context ? `\n\n${context}` : "") }
    : context && { hookSpecificOutput: { hookEventName: pascalCase(input.event), additionalContext: context } };
  return { stdout: answer || notice ? `${JSON.stringify({ systemMessage: notice, ...answer })}\n` : "" };
}

export const geminiHook: HookHost = {
  name: "gemini",
  framework: "gemini-cli",
  title: "Gemini CLI",
  matchesEnv: (env) => Boolean(env.GEMINI_SESSION_ID),
  matchesPayload: (payload) => /[\\/]chats[\\/]session-[^\\/]{1,200}$/.test(asText(payload.transcript_path) ?? ""),
  parse: parseGeminiHook,
  reply,
  takesContext,
};
