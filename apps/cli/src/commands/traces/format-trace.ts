import { printable, printableLine, truncate } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { formatDuration, formatTime, type Screen } from "@tracenote/terminal";
import { formatSteps } from "./format-steps.js";
import { formatTokens, toneOf } from "./format-values.js";

const LABEL_WIDTH = 9;
const MAX_TITLE = 300;

export function formatTrace(trace: Trace, screen: Screen, full = false): string {
  const { paint } = screen;
  const { framework, session_id, user, branch, working_directory, session_end_reason } = trace.environment;
  const line = (...parts: (string | undefined)[]) =>
    parts.flatMap((part) => (part ? printableLine(part) : [])).join(" · ");
  const field = (label: string, values: string[]) =>
    values
      .flatMap((value) => value.split("\n"))
      .map((value, i) => paint("dim", (i === 0 ? label : "").padEnd(LABEL_WIDTH)) + value);

  const title = (session_id && trace.description) || trace.name;
  const edited = new Set(
    trace.steps.flatMap(({ tool, status }) => (tool?.kind === "edit" && status === "ok" ? tool.files : [])),
  );
  const usage = (trace.llm_usage?.by_model ?? []).map((model) =>
    line(
      model.model,
      `${model.api_calls_count} ${model.api_calls_count === 1 ? "call" : "calls"}`,
      formatTokens(model),
    ),
  );
  const blocks = [
    [
      paint("bold", full ? printable(title) : truncate(printableLine(title), MAX_TITLE)),
      `${paint(toneOf(trace.status), trace.status)} · ${line(framework, formatTime(trace.current_datetime), formatDuration(trace.duration * 1000), session_end_reason && `ended: ${session_end_reason}`)}`,
      paint("dim", line(trace.id, user, branch, working_directory, trace.parent_id && `inside ${trace.parent_id}`)),
    ],
    formatSteps(trace.steps, screen, full),
    [
      ...field("Input", !session_id && trace.input_summary ? [printable(trace.input_summary)] : []),
      ...field("Result", trace.output_summary ? [printable(trace.output_summary)] : []),
      ...field("Edited", [...edited].map(printableLine)),
      ...field(
        "Errors",
        trace.errors.map(({ error_type, message }) =>
          paint("red", truncate(printableLine(`${error_type}: ${message}`), MAX_TITLE)),
        ),
      ),
      ...field("Used", usage),
    ],
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}
