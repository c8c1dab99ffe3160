import { type Check, findRepo, loadConfig, type Runtime } from "@tracenote/connector";
import { channelMistake } from "./alerts/deliver-alert.js";
import { knownChannels } from "./alerts/send-alerts.js";
import { repoKey } from "./checks/approvals.js";
import { alertRulesOf } from "./config/settings.js";
import { listRules } from "./list-rules.js";

/** What `doctor` says of guard rules and alerts. */
export function checkPolicy(runtime: Runtime, root: string | undefined): Check[] {
  const { home, env, checker } = runtime;
  const config = loadConfig(home, root, env, checker);
  const rules = listRules(config, home, root ? repoKey(findRepo(root), root) : "");
  const checks: Check[] = [];
  if (rules.length > 0)
    checks.push({
      level: "ok",
      message: `Guard rules in force: ${rules.length}. \`tracenote policy list\` shows them.`,
    });
  for (const { pattern } of rules.filter(({ approved }) => approved === false)) {
    const message = `The repo's check \`${config.redactor.redact(pattern)}\` is skipped, since you have not approved it.`;
    checks.push({ level: "warning", message, fix: "Run `tracenote policy approve`." });
  }

  const channels = knownChannels(runtime);
  for (const message of channels.flatMap((channel) => channelMistake(channel) ?? []))
    checks.push({ level: "problem", message });
  const alerts = alertRulesOf(config);
  const names = channels.map(({ name }) => name);
  const missing = new Set(alerts.flatMap(({ to = [] }) => to).filter((name) => !names.includes(name)));
  const fix = `Add it under "alert_channels" in the config.json in ${home}.`;
  for (const name of missing)
    checks.push({ level: "note", message: `Alerts are asked for on "${name}", but you have no such channel.`, fix });
  if (alerts.length > 0 && names.length > 0)
    checks.push({ level: "ok", message: `Your alert channels: ${names.join(", ")}.` });
  else if (alerts.length > 0 && missing.size === 0)
    checks.push({ level: "note", message: "Alerts are asked for, but you have no channel.", fix });
  else if (alerts.length === 0 && names.length > 0) {
    checks.push({
      level: "note",
      message: "You have an alert channel, but no rule raises an alert.",
      fix: 'Add one, such as "alerts": [{ "on": ["deny", "error"] }].',
    });
  }
  return checks;
}
