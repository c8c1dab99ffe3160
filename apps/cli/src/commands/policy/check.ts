import type { ToolRequest } from "@tracenote/connector";
import { deciding, isApproved, judge, placeOf, policiesOf } from "@tracenote/policy";
import { printableLine } from "@tracenote/redact";
import { formatJson, screenOf, UserError } from "@tracenote/terminal";
import { rulesHere } from "./rules-here.js";

const TONES = { deny: "red", ask: "yellow", allow: "green" } as const;

export function check(
  command: string | undefined,
  { edit, read, json }: { edit?: string; read?: string; json?: boolean },
): void {
  const file = edit ?? read;
  if ((command === undefined) === (file === undefined)) {
    throw new UserError(
      'Give one command in quotes, as in `tracenote policy check "git push --force"`, or --edit or --read with a file.',
    );
  }
  const kind = file === undefined ? "shell" : edit === undefined ? "read" : "edit";
  const request: ToolRequest = { name: kind, kind, args: {}, command, paths: file === undefined ? [] : [file] };
  const { home, env, cwd, root, repo, config } = rulesHere();
  const policies = policiesOf(config);
  const { runs, findings, checks: due } = judge(policies, request, placeOf(root, cwd, env));
  const found = deciding(findings);
  const decision = found?.decision ?? "allow";
  const commands = runs.map(({ command }) => command.words).filter((words) => words.length > 0);
  const checks = (decision === "deny" ? [] : due).map(({ command, scope }) => ({
    command,
    approved: scope === "user" || isApproved(home, repo, command),
  }));

  if (json) {
    console.log(formatJson({ ...found, decision, findings, commands, checks, problems: config.problems }));
    return;
  }
  const say = (label: string, text: string) => console.log(`${label.padEnd(8)} ${printableLine(text)}`);
  console.log(screenOf().paint(TONES[decision], decision));
  if (found) {
    say("Rule", `${found.rule}, in ${found.scope === "repo" ? "the repo's" : "your own"} config`);
    say("Matched", found.subject);
    say("Reason", found.reason);
  } else
    say(
      "Reason",
      policies.length > 0
        ? "No rule stops it."
        : 'There are no rules. Add them under "policy" in .tracenote/config.json.',
    );
  for (const other of findings.filter((finding) => finding !== found))
    say("Also", `${other.rule} (${other.decision}): ${other.subject}`);
  for (const { command, approved } of checks)
    say("Check", `${command} ${approved ? "must pass first" : "is skipped until you approve it"}`);
  for (const words of commands)
    say("Runs", words.map((word) => (/^\S+$/.test(word) ? word : JSON.stringify(word))).join(" "));
}
