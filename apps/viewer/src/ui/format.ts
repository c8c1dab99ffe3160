const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat("en");
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** Stands for a value that is not known. */
export const UNKNOWN = "–";

const HOST_NAMES = new Map([
  ["claude-code", "Claude Code"],
  ["copilot-cli", "Copilot CLI"],
  ["codex", "Codex"],
  ["gemini-cli", "Gemini CLI"],
]);

export const hostName = (host: string) => HOST_NAMES.get(host) ?? host;
export const isAgentHost = (host: string) => HOST_NAMES.has(host);

export const formatCompact = (count: number | undefined) => (count === undefined ? UNKNOWN : compact.format(count));
export const formatCount = (count: number | undefined) => (count === undefined ? UNKNOWN : whole.format(count));
export const formatMoment = (iso: string) => moment.format(new Date(iso));
export const plural = (count: number, noun: string) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export function formatShare(part: number, all: number): string {
  const percent = (part / all) * 100;
  if (part < all && percent > 99.9) return ">99.9%";
  if (part > 0 && percent < 0.1) return "<0.1%";
  return `${percent.toFixed(part > 0 && part < all && (percent < 10 || percent > 99) ? 1 : 0)}%`;
}

export function totalTokens(usage: { prompt_tokens?: number | undefined; completion_tokens?: number | undefined }) {
  const { prompt_tokens: prompt, completion_tokens: completion } = usage;
  return prompt === undefined && completion === undefined ? undefined : (prompt ?? 0) + (completion ?? 0);
}
