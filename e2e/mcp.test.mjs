import { expect, test } from "vitest";
import { connect } from "../packages/mcp/test/connect.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";

const PREFIXES = { copilot: "tracenote-", claude: "mcp__tracenote__" };
/** What each host asks for before it runs a repo's MCP servers with nobody there to approve them. */
const APPROVALS = {
  copilot: { env: { GITHUB_COPILOT_PROMPT_MODE_WORKSPACE_MCP: "true" } },
  claude: { args: ["--allowedTools", "mcp__tracenote"] },
};

test.each(["copilot", "claude"])(
  "after `init --mcp`, %s asks who wrote a line and leaves a note that the official client finds",
  async (host) => {
    const person = makeUser();
    person.tracenote("init", "--mcp");
    const agent = await startAgent(person, host);
    const tool = (name, args) => calls({ name: PREFIXES[host] + name, args });
    const steps = [
      calls(agent.read("src/cart.js")),
      calls(agent.edit("src/cart.js", "item.price", "item.price * item.quantity")),
      tool("get_line_attribution", { file: "src/cart.js" }),
      tool("claim_files", { files: ["src/cart.js"] }),
      tool("leave_handoff_note", { note: "Discounts are still to do." }),
      { text: "Done." },
    ];
    expect(await agent.run("Respect quantity", steps, APPROVALS[host])).toMatchObject({ status: 0 });
    await person.idle();
    const [{ id }] = person.json("threads");
    const told = agent.model.requests.at(-1).replaceAll("\\", "");
    expect(told).toContain(`"start_line":2,"end_line":2,"thread_id":"${id}"`);
    expect(told).toContain(`"thread_id":"${id}","created_at"`);

    const { call } = await connect(person);
    expect(await call("search_threads", { query: "quantity" })).toMatchObject({
      threads: [{ id, note: "Discounts are still to do." }],
    });
    expect((await call("get_trace", { id })).trace.environment.framework).toBe(agent.framework);
  },
);
