import Anthropic from "@anthropic-ai/sdk";
import { conformanceCases } from "@tracenote/provider-kit/conformance";
import { describe, test } from "vitest";
import { anthropicProvider } from "../src/index.js";
import { event, events, reply, tokens } from "./replies.js";

describe.each([
  ["messages", (client) => client.messages],
  ["beta.messages", (client) => client.beta.messages],
])("%s", (_name, resourceOf) => {
  const create = (more) => (client, prompt) =>
    resourceOf(client).create(
      {
        model: "claude",
        max_tokens: 50,
        temperature: 0.5,
        messages: [{ role: "user", content: prompt.text }],
        ...more,
      },
      { signal: prompt.signal },
    );
  const cases = conformanceCases({
    provider: anthropicProvider,
    createClient: (baseURL) => new Anthropic({ baseURL, apiKey: "dummy", maxRetries: 0 }),
    call: create(),
    reply: reply(),
    streaming: {
      call: create({ stream: true }),
      events: events(),
      oddEvents: [{ type: "content_block_delta" }, { type: "message_delta", usage: null }].map(event),
    },
    expected: { provider: "anthropic", model: "claude-sonnet-5-0101", text: "It is Paris.", usage: tokens },
  });
  for (const { name, run } of cases) test(name, run);
});
