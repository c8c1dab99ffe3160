// Copilot's interactive screen, in a tmux server of the test's own.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { writeFile } from "../../scripts/scratch/person.mjs";

export async function openScreen(person, copilot) {
  writeFile(join(person.home, ".copilot/config.json"), { trustedFolders: [person.repo] });
  const tmux = (...words) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(person.home, "tmux"), ...words], {
      env: copilot.env,
      encoding: "utf8",
      stdio: "pipe",
    });
  // tmux does not always notice that a pane's program has ended, so a shell says it.
  const shell = ["sh", "-c", '"$@"; echo "Copilot exited with $?"', "sh"];
  const command = [...shell, copilot.program, "--disable-client-telemetry", "--allow-all-tools"];
  tmux(
    "start-server",
    ";",
    "set",
    "-g",
    "remain-on-exit",
    "on",
    ";",
    "new-session",
    "-d",
    "-x",
    "160",
    "-y",
    "70",
    "-c",
    person.repo,
    ...command,
  );
  onTestFinished(() => tmux("kill-server"));

  const text = () => tmux("capture-pane", "-p", "-J", "-S", "-200");
  const waitFor = async (pattern) => {
    await expect.poll(text, { timeout: 120_000, interval: 250 }).toMatch(pattern);
    await sleep(600);
  };
  await waitFor(/mock-model/);
  return {
    text,
    waitFor,
    press: (key) => tmux("send-keys", key),
    async say(line) {
      tmux("send-keys", "-l", line);
      await waitFor(line.slice(0, 40));
      tmux("send-keys", "Enter");
    },
  };
}
