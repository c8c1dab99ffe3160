import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { onTestFinished } from "vitest";

/** The official client on a person's `tracenote mcp`. `call` gives a tool's parsed result, and throws its error. */
export async function connect({ repo, env }, { cwd = repo, args = [] } = {}) {
  const client = new Client({ name: "test", version: "1.0.0" });
  const transport = new StdioClientTransport({ command: "tracenote", args: ["mcp", ...args], cwd, env });
  await client.connect(transport);
  onTestFinished(() => client.close());
  const text = async (name, input = {}) => {
    const { isError, content } = await client.callTool({ name, arguments: input });
    if (isError) throw new Error(content[0].text);
    return content[0].text;
  };
  return { client, text, call: async (name, input) => JSON.parse(await text(name, input)) };
}
