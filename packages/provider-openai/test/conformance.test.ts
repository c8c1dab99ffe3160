import { conformanceCases } from "@tracenote/provider-kit/conformance";
import OpenAI6 from "openai";
import OpenAI7 from "openai-7";
import { describe, test } from "vitest";
import { openaiProvider } from "../src/index.js";
import { chatReply, DONE, data, responseEvents, responseReply, textChunks, tokens, usageChunk } from "./replies.js";

const settings = { model: "gpt-5", temperature: 0.5 };
const chat = (more) => (client, prompt) =>
  client.chat.completions.create(
    { ...settings, messages: [{ role: "user", content: prompt.text }], ...more },
    { signal: prompt.signal },
  );
const respond = (more) => (client, prompt) =>
  client.responses.create({ ...settings, input: prompt.text, ...more }, { signal: prompt.signal });

const apis = {
  chat: {
    call: chat(),
    reply: chatReply(),
    streaming: {
      call: chat({ stream: true, stream_options: { include_usage: true } }),
      events: [...textChunks, usageChunk, DONE],
      oddEvents: [{}, { choices: null }, { choices: [{ delta: { content: 7 } }], usage: 3 }].map(data),
    },
  },
  responses: {
    call: respond(),
    reply: responseReply(),
    streaming: {
      call: respond({ stream: true }),
      events: responseEvents,
      oddEvents: [{}, { type: "response.in_progress", response: { output: [null] } }].map(data),
    },
  },
};

describe.each([
  ["6", OpenAI6],
  ["7", OpenAI7],
])("openai %s", (_version, OpenAI) => {
  describe.each(Object.keys(apis))("%s", (api) => {
    const cases = conformanceCases({
      provider: openaiProvider,
      createClient: (baseURL) => new OpenAI({ baseURL, apiKey: "dummy", maxRetries: 0 }),
      expected: { provider: "openai", model: "gpt-5-0807", text: "It is Paris.", usage: tokens },
      ...apis[api],
    });
    for (const { name, run } of cases) test(name, run);
  });
});
