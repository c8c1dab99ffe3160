import type { Alert } from "./alert.js";

/** Every line starts with words of ours: `mail` runs a line that starts with `~!`, and stops at a lone dot. */
export function alertText(alert: Alert): string {
  const { title, user, host, repo, branch, session, left_out, at_limit } = alert;
  const lines = {
    Tracenote: title,
    Who: [user, host].filter(Boolean).join(" with "),
    Where: [repo, branch].filter(Boolean).join(" on "),
    When: alert.time,
    [alert.kind === "stuck" ? "Task" : "Call"]: [alert.tool, alert.input].filter(Boolean).join(" "),
    Detail: alert.detail,
    See: session && `tracenote show ${session}`,
    "Left out":
      left_out && `${left_out} earlier ${left_out === 1 ? "alert" : "alerts"} of this kind, over the hourly limit`,
    Limit: at_limit && "more alerts of this kind within the hour will be left out; tracenote audit lists everything",
  };
  return Object.entries(lines)
    .flatMap(([label, text]) => (text ? `${label}: ${text}` : []))
    .join("\n");
}

/**
 * Text that mentions nobody and disguises no link. Slack reads `<!channel>` and `<@U1>`;
 * Mattermost, Discord and Rocket.Chat read a bare `@all`, which a zero-width space breaks.
 */
export function chatText(alert: Alert): string {
  return alertText(alert)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("@", "@\u200b");
}
