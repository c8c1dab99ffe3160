import { posix } from "node:path";
import type { Session } from "@tracenote/connector";
import { printableLine, truncate } from "@tracenote/redact";
import { digest } from "@tracenote/state";
import { type AuditEntry, auditEntries } from "../audit/audit-entries.js";
import { composed } from "../composed.js";
import type { AlertKind, AlertRule } from "../config/alert-schemas.js";
import { ALERT_VERSION, type Alert } from "./alert.js";
import { findKeyword } from "./find-keyword.js";

/** Says what a session is stuck on, or `undefined` if it is not stuck. */
export type StuckOn = (session: Session) => string | undefined;

const MAX_TEXT = 500;
const BEFORE_KEYWORD = 150;

/** Each alert that the rules ask for, with the rule. An alert's id stays the same as the session grows. */
export function findAlerts(
  session: Session,
  rules: readonly AlertRule[],
  stuckOn?: StuckOn,
): { alert: Alert; rule: AlertRule }[] {
  const firstLive = session.journal.events.find((event) => event.type === "context" && !event.imported);
  if (!firstLive) return [];
  // What an imported session did before it was resumed is history, not news.
  const hasHistory = session.journal.events.some((event) => event.type === "context" && event.imported);
  const entries = auditEntries(session).filter(({ time }) => !hasHistory || Date.parse(time) >= firstLive.at);
  const lastFailure = entries.findLast(({ status }) => status === "error") ?? entries.at(-1);
  const stuck = rules.some(({ on }) => on?.includes("stuck")) ? stuckOn?.(session) : undefined;

  return rules.flatMap((rule) => {
    const repeats = new Map<string, number>();
    const alerts = entries.flatMap((entry) => {
      const raised = raisedBy(entry, rule);
      if (!raised) return [];
      // Not by time: a result's moves once the transcript has been read.
      const key = `${raised.kind} ${entry.tool} ${entry.input ?? entry.text}`;
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      return alertOf(`${key} ${repeats.get(key)}`, entry, raised);
    });
    if (stuck !== undefined && lastFailure && rule.on?.includes("stuck")) {
      const entry = { ...lastFailure, tool: undefined, input: session.trace.input_summary };
      alerts.push(alertOf("stuck", entry, { kind: "stuck", title: "A thread is stuck", detail: stuck }));
    }
    return alerts.map((alert) => ({ alert, rule }));
  });
}

type Raised = { kind: AlertKind; title: string; detail?: string };

function raisedBy(
  { type, status, rule, text = "", exit_code }: AuditEntry,
  { on = [], keywords = [] }: AlertRule,
): Raised | undefined {
  if (type === "error" && on.includes("error")) return { kind: "error", title: "An agent hit an error", detail: text };
  if (type === "tool_result" && status === "error" && on.includes("tool_failure")) {
    return {
      kind: "tool_failure",
      title: `A tool failed${exit_code ? ` with exit code ${exit_code}` : ""}`,
      detail: text,
    };
  }
  // The overlap gate's deny only makes the model read a warning.
  if (type === "decision" && status === "deny" && rule?.startsWith("policy.") && on.includes("deny")) {
    return { kind: "deny", title: "A guard rule stopped an agent", detail: text };
  }
  const found = type === "prompt" ? findKeyword(keywords, text) : undefined;
  if (!found) return undefined;
  const from = Math.max(0, found.at - BEFORE_KEYWORD);
  return {
    kind: "keyword",
    title: `A prompt mentions "${found.keyword}"`,
    detail: (from > 0 ? "…" : "") + composed(text).slice(from, from + 2 * MAX_TEXT),
  };
}

function alertOf(key: string, entry: AuditEntry, { kind, title, detail }: Raised): Alert {
  const line = (text: string | undefined) => (text ? truncate(printableLine(text), MAX_TEXT) : undefined);
  const { time, host, session } = entry;
  return {
    version: ALERT_VERSION,
    id: digest(`${session} ${key}`),
    kind,
    time,
    title: printableLine(title),
    user: line(entry.user),
    host,
    repo: line(posix.basename(entry.repo?.replaceAll("\\", "/") ?? "")),
    branch: line(entry.branch),
    session: line(session),
    tool: line(entry.tool),
    input: line(entry.input),
    rule: line(entry.rule),
    detail: line(detail),
  };
}
