// Codex CLI and Gemini CLI for `startAgent`: offline, with dummy keys, in a folder that the person has trusted.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { writeFile } from "../../scripts/scratch/person.mjs";

/** Codex's default model has one tool, whose JavaScript calls the others. */
const script = (tool, input) => ({
  name: "exec",
  namespace: "functions",
  args: `text(await tools.${tool}(${JSON.stringify(input)}));`,
});
const patch = (...lines) => script("apply_patch", ["*** Begin Patch", ...lines, "*** End Patch"].join("\n"));

export const DIALECTS = {
  codex: {
    framework: "codex",
    env(url, { home, repo }) {
      const config = [
        'model_provider = "scripted"',
        'sandbox_mode = "workspace-write"',
        "check_for_update_on_startup = false",
        "analytics.enabled = false",
        "feedback.enabled = false",
        "[model_providers.scripted]",
        'name = "scripted"',
        `base_url = "${url}/v1"`,
        'env_key = "SCRIPTED_API_KEY"',
        'wire_api = "responses"',
        `[projects."${repo}"]`,
        'trust_level = "trusted"',
      ];
      writeFile(join(home, ".codex/config.toml"), `${config.join("\n")}\n`);
      return { SCRIPTED_API_KEY: "dummy", SHELL: "/bin/bash" };
    },
    args: (prompt) => ["exec", "--json", ...[prompt].flat()],
    tools: {
      shell: (cmd, workdir) => script("exec_command", { cmd, workdir }),
      write: (path, content) => patch(`*** Add File: ${path}`, `+${content.trimEnd().replaceAll("\n", "\n+")}`),
      edit(path, from, to) {
        const lines = readFileSync(path, "utf8").split("\n");
        const line = lines.find((text) => text.includes(from)) ?? from;
        return patch(`*** Update File: ${path}`, "@@", `-${line}`, `+${line.replace(from, to)}`);
      },
      agent: (message) => ({ name: "spawn_agent", namespace: "collaboration", args: { task_name: "helper", message } }),
    },
  },
  gemini: {
    framework: "gemini-cli",
    env(url, { home, repo }) {
      writeFile(join(home, ".gemini/settings.json"), {
        general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
        privacy: { usageStatisticsEnabled: false },
        telemetry: { enabled: false },
        security: { auth: { selectedType: "gemini-api-key" } },
        model: { name: "gemini-2.5-pro" },
      });
      writeFile(join(home, ".gemini/trustedFolders.json"), { [repo]: "TRUST_FOLDER" });
      return { GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: "dummy", GEMINI_CLI_NO_RELAUNCH: "true" };
    },
    args: (prompt) => [
      "--approval-mode",
      "auto_edit",
      "--allowed-tools",
      "run_shell_command,invoke_agent",
      "-p",
      prompt,
    ],
    tools: {
      read: (file_path) => ({ name: "read_file", args: { file_path } }),
      shell: (command, dir_path) => ({ name: "run_shell_command", args: { command, dir_path } }),
      write: (file_path, content) => ({ name: "write_file", args: { file_path, content } }),
      edit: (file_path, old_string, new_string) => ({
        name: "replace",
        args: { file_path, instruction: "Change it", old_string, new_string },
      }),
      agent: (prompt) => ({ name: "invoke_agent", args: { agent_name: "generalist", prompt } }),
    },
  },
};

/** Does what `init` asks of a Codex user: starts it, and trusts the hooks on its review screen. */
export async function approveHooks(person, codex) {
  const tmux = (...words) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(person.home, "tmux"), ...words], {
      env: codex.env,
      cwd: person.repo,
      encoding: "utf8",
    });
  const screen = () => tmux("capture-pane", "-p");
  const config = () => readFileSync(join(person.home, ".codex/config.toml"), "utf8");
  const patience = { timeout: 60_000, interval: 200 };
  // Without the flag, it leaves a server running.
  tmux("new-session", "-d", "-x", "150", "-y", "50", codex.program, "--no-daemon");
  try {
    await expect.poll(screen, patience).toContain("Hooks need review");
    // Keys that arrive just after the screen is drawn are dropped.
    const choose = () => {
      if (/› 2\. Trust all/.test(screen())) tmux("send-keys", "Enter");
      else if (/› \d\. /.test(screen())) tmux("send-keys", "Down");
      return config();
    };
    await expect.poll(choose, { ...patience, interval: 500 }).toContain("trusted_hash");
  } finally {
    tmux("kill-server");
  }
}
