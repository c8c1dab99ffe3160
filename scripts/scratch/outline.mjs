/** A trace's steps as indented lines, such as `  bash error npm test`, for tests to compare. */
export function outline({ steps }) {
  const depths = new Map();
  return steps.map(({ id, parent_id, action, status, tool, input_preview }) => {
    const depth = parent_id ? depths.get(parent_id) + 1 : 0;
    depths.set(id, depth);
    const name = tool?.name ?? { user_prompt: "prompt", llm_call: "model" }[action] ?? action;
    const input = tool?.kind === "agent" ? undefined : input_preview;
    return "  ".repeat(depth) + [name, status !== "ok" && status, input].filter(Boolean).join(" ");
  });
}
