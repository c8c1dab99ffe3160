// Drives the real Copilot CLI and Claude Code for a scratch person: offline, with dummy keys and nothing of our environment.
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { cacheDir } from "../../scripts/install-outside.mjs";
import { makePerson, runAsync } from "../../scripts/scratch/person.mjs";
import { installed } from "./installed.mjs";
import { startModel } from "./scripted-model.mjs";

/** A person with the packed CLI on their PATH. */
export function makeUser(options) {
  const person = makePerson({ cli: join(installed("cli"), "node_modules/.bin/tracenote"), ...options });
  onTestFinished(() => person.stopWorker());
  return person;
}

export const AGENTS = {
  copilot: {
    framework: "copilot-cli",
    env: (url) => ({
      // The CLI unpacks 235 MB here once.
      XDG_CACHE_HOME: join(cacheDir, "agent-cache"),
      COPILOT_OFFLINE: "true",
      COPILOT_AUTO_UPDATE: "false",
      COPILOT_PROVIDER_BASE_URL: `${url}/v1`,
      COPILOT_MODEL: "mock-model",
      GITHUB_COPILOT_PROMPT_MODE_REPO_HOOKS: "true",
    }),
    args: (prompt) => ["-p", prompt, "--disable-client-telemetry", "--allow-all-tools"],
    tools: {
      read: (path) => ({ name: "view", args: { path } }),
      edit: (path, old_str, new_str) => ({ name: "edit", args: { path, old_str, new_str } }),
      write: (path, file_text) => ({ name: "create", args: { path, file_text } }),
      shell: (command) => ({ name: "bash", args: { command, description: "Run a command" } }),
      agent: (prompt) => ({
        name: "task",
        args: { description: "Help", prompt, agent_type: "general-purpose", name: "helper", mode: "sync" },
      }),
    },
  },
  claude: {
    framework: "claude-code",
    env: (url) => ({
      ANTHROPIC_BASE_URL: url,
      ANTHROPIC_API_KEY: "dummy",
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
      DISABLE_AUTOUPDATER: "1",
      DISABLE_TELEMETRY: "1",
      SHELL: "/bin/bash",
    }),
    args: (prompt) => [
      "-p",
      prompt,
      "--output-format",
      "stream-json",
      "--verbose",
      "--permission-mode",
      "acceptEdits",
      "--allowedTools",
      "Bash,Read,Edit,Write,Agent",
    ],
    tools: {
      read: (file_path) => ({ name: "Read", args: { file_path } }),
      edit: (file_path, old_string, new_string) => ({ name: "Edit", args: { file_path, old_string, new_string } }),
      write: (file_path, content) => ({ name: "Write", args: { file_path, content } }),
      shell: (command) => ({ name: "Bash", args: { command, description: "Run a command" } }),
      agent: (prompt, run_in_background = false) => ({
        name: "Agent",
        args: { description: "Help", subagent_type: "general-purpose", prompt, run_in_background },
      }),
    },
  },
};

/** One reply that calls these tools together. */
export const calls = (...tools) => ({ tools });

/** An agent with a scripted model of its own. Its `read`, `edit`, `write`, `shell` and `agent` make tool calls for `calls`. */
export async function startAgent(person, host, { dialect = AGENTS[host], folder = installed("agents") } = {}) {
  if (Object.keys(networkInterfaces()).some((name) => name !== "lo"))
    throw new Error("Agents run only with no network; use `npm run test:real`.");
  const { framework, env: envFor, args: argsFor, tools } = dialect;
  const model = await startModel();
  onTestFinished(model.close);
  const program = join(folder, "node_modules/.bin", host);
  const env = { ...person.env, ...envFor(model.url, person) };
  const inRepo =
    (tool) =>
    (file, ...rest) =>
      tool(join(person.repo, file), ...rest);
  return {
    ...tools,
    read: inRepo(tools.read),
    edit: inRepo(tools.edit),
    write: inRepo(tools.write),
    framework,
    model,
    program,
    env,
    /** One headless turn. Resolves to `{ status, stdout, stderr }`. */
    run(prompt, steps, { subagents, args = [], env: extra, cwd = person.repo } = {}) {
      model.play(steps, subagents);
      return runAsync([program, ...argsFor(prompt), ...args], {
        cwd,
        env: { ...env, ...extra },
        timeout: 200_000,
        killSignal: "SIGKILL",
      });
    },
  };
}
