/** A valid trace for tests. `at` is minutes after noon UTC on 1 December 2026. */
export function makeTrace(id, { at = 0, host = "claude-code", user = "ana", steps = [], ...fields } = {}) {
  const start = minutesIn(at);
  return {
    schema_version: 1,
    id,
    name: "A run",
    description: "",
    current_datetime: start,
    duration: 60,
    status: "ok",
    errors: [],
    environment: { framework: host, user },
    steps: steps.map((step, i) => ({
      id: `s${i}`,
      action: step.llm ? "llm_call" : "tool_use",
      description: "",
      started_at: start,
      status: "ok",
      ...step,
    })),
    ...fields,
  };
}

export function minutesIn(minutes) {
  return new Date(Date.UTC(2026, 11, 1, 12) + minutes * 60_000).toISOString();
}

export const toolStep = (name, fields) => ({ tool: { name, files: [] }, ...fields });
export const modelStep = (model, tokens, fields) => ({ llm: { provider: "anthropic", model, ...tokens }, ...fields });
