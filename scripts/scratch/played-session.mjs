// Plays an agent's part with no agent: sends a host's payloads through the installed hooks, and really makes the edits.
import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runAsync, writeFile } from "./person.mjs";

const DIALECTS = {
  copilot: {
    events: {
      start: "sessionStart",
      prompt: "userPromptSubmitted",
      pre: "preToolUse",
      post: "postToolUse",
      compact: "preCompact",
      stop: "agentStop",
      end: "sessionEnd",
    },
    common: ({ id, cwd }) => ({ sessionId: id, timestamp: Date.now(), cwd }),
    call: (toolName, toolArgs) => ({ toolName, toolArgs }),
    read: (path) => ["view", { path }],
    edit: (path, old_str, new_str) => ["edit", { path, old_str, new_str }],
    write: (path, file_text) => ["create", { path, file_text }],
    shell: (command) => ["bash", { command }],
    result: (text, code) => ({
      toolResult: {
        resultType: "success",
        textResultForLlm: code === undefined ? text : `${text}\n<shellId: 0 completed with exit code ${code}>`,
      },
    }),
    transcript: (home, id) => join(home, ".copilot/session-state", id, "events.jsonl"),
    reply: (content, inputTokens, outputTokens) => [
      { type: "session.usage_record", data: { usage: { model: "gpt-5.4", inputTokens, outputTokens } } },
      { type: "assistant.message", data: { content } },
    ],
  },
  claude: {
    events: {
      start: "SessionStart",
      prompt: "UserPromptSubmit",
      pre: "PreToolUse",
      post: "PostToolUse",
      failure: "PostToolUseFailure",
      compact: "PreCompact",
      stop: "Stop",
      end: "SessionEnd",
    },
    common: ({ id, cwd, transcript }) => ({ session_id: id, transcript_path: transcript, cwd }),
    call: (tool_name, tool_input) => ({ tool_name, tool_input, tool_use_id: `toolu_${randomUUID()}` }),
    read: (file_path) => ["Read", { file_path }],
    edit: (file_path, old_string, new_string) => ["Edit", { file_path, old_string, new_string }],
    write: (file_path, content) => ["Write", { file_path, content }],
    shell: (command) => ["Bash", { command }],
    result: (text, code) =>
      code ? { error: `Exit code ${code}\n${text}` } : { tool_response: code === 0 ? { stdout: text } : text },
    transcript: (home, id) => join(home, ".claude/projects/shop", `${id}.jsonl`),
    reply: (text, input_tokens, output_tokens) => [
      {
        type: "assistant",
        message: {
          id: randomUUID(),
          model: "claude-sonnet-4-5",
          content: [{ type: "text", text }],
          usage: { input_tokens, output_tokens },
        },
      },
    ],
  },
};

/** What a hook told the model and the person, in the same words for both hosts. */
export function readReply({ stdout, stderr }) {
  const reply = Object.assign(
    {},
    ...stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );
  const { additionalContext, permissionDecisionReason } = reply.hookSpecificOutput ?? reply;
  return {
    context: additionalContext,
    notice: reply.systemMessage ?? reply.message ?? (stderr || undefined),
    denied: permissionDecisionReason,
  };
}

/** Each method resolves to the reply of its first hook. `deliver(host, event, payload)` replaces the installed hooks. */
export function playSession(person, host, { id = randomUUID(), cwd = person.repo, deliver = person.hook } = {}) {
  const dialect = DIALECTS[host];
  const transcript = dialect.transcript(person.home, id);
  const payload = (fields) => ({ ...dialect.common({ id, cwd, transcript }), ...fields });
  const send = async (event, fields) => readReply(await deliver(host, dialect.events[event], payload(fields)));

  async function useTool([name, args], work) {
    const call = dialect.call(name, args);
    const reply = await send("pre", call);
    if (reply.denied) return reply;
    const result = dialect.result(...(await work()));
    await send(result.error ? "failure" : "post", { ...call, ...result });
    return reply;
  }
  const change = (path, edit) => () => {
    writeFile(path, edit(existsSync(path) ? readFileSync(path, "utf8") : ""));
    return ["Saved."];
  };

  return {
    id,
    send,
    payload,
    eventName: (event) => dialect.events[event],
    result: dialect.result,
    call: (tool, ...args) => dialect.call(...dialect[tool](...args)),
    start: () => send("start", { source: host === "claude" ? "startup" : "new" }),
    prompt: (prompt) => send("prompt", { prompt }),
    read: (file) => useTool(dialect.read(join(cwd, file)), () => [readFileSync(join(cwd, file), "utf8")]),
    edit: (file, from, to) =>
      useTool(
        dialect.edit(join(cwd, file), from, to),
        change(join(cwd, file), (text) => text.replace(from, () => to)),
      ),
    write: (file, content) =>
      useTool(
        dialect.write(join(cwd, file), content),
        change(join(cwd, file), () => content),
      ),
    shell: (command) =>
      useTool(dialect.shell(command), async () => {
        const { stdout, stderr, status } = await runAsync(["sh", "-c", command], { cwd, env: person.env });
        return [(stdout + stderr).trim(), status];
      }),
    answer(text, input = 1800, output = 40) {
      mkdirSync(dirname(transcript), { recursive: true });
      for (const row of dialect.reply(text, input, output)) {
        appendFileSync(
          transcript,
          `${JSON.stringify({ ...row, id: randomUUID(), uuid: randomUUID(), timestamp: new Date().toISOString() })}\n`,
        );
      }
      return send("stop", { stopReason: "end_turn", last_assistant_message: text });
    },
    end: () => send("end", { reason: host === "claude" ? "other" : "complete" }),
  };
}
