import { GoogleGenAI as GenAi2 } from "@google/genai";
import { GoogleGenerativeAI } from "@google/generative-ai";
import { conformanceCases } from "@tracenote/provider-kit/conformance";
import { GoogleGenAI as GenAi3 } from "genai-3";
import { describe, test } from "vitest";
import { googleProvider } from "../src/index.js";
import { data, events, interaction, interactionEvents, reply, tokens } from "./replies.js";

const oddEvents = [{}, { candidates: [{}] }, { usageMetadata: {} }].map(data);

function conforms(subject) {
  const expected = { provider: "google", model: "gemini-3-flash", text: "It is Paris.", usage: tokens };
  for (const { name, run } of conformanceCases({ provider: googleProvider, expected, ...subject })) test(name, run);
}

describe.each([
  ["2", GenAi2],
  ["3", GenAi3],
])("@google/genai %s", (_version, GoogleGenAI) => {
  const createClient = (baseUrl) => new GoogleGenAI({ apiKey: "dummy", httpOptions: { baseUrl } });

  describe("models", () => {
    const params = ({ text, signal }) => ({
      model: "gemini",
      contents: text,
      config: { temperature: 0.5, abortSignal: signal },
    });
    conforms({
      createClient,
      call: (client, prompt) => client.models.generateContent(params(prompt)),
      reply: reply(),
      streaming: {
        call: (client, prompt) => client.models.generateContentStream(params(prompt)),
        events,
        oddEvents,
        breakCloses: false,
      },
    });
  });

  describe("interactions", () => {
    const create = (more) => (client, prompt) =>
      client.interactions.create(
        { model: "gemini", input: prompt.text, generation_config: { temperature: 0.5 }, ...more },
        { signal: prompt.signal, maxRetries: 0 },
      );
    conforms({
      createClient,
      call: create(),
      reply: interaction,
      streaming: {
        call: create({ stream: true }),
        events: interactionEvents,
        oddEvents: [data({ event_type: "new" })],
      },
    });
  });
});

describe("@google/generative-ai", () => {
  const createClient = (baseUrl) =>
    new GoogleGenerativeAI("dummy").getGenerativeModel(
      { model: "gemini-3-flash", generationConfig: { temperature: 0.5 } },
      { baseUrl },
    );
  conforms({
    createClient,
    call: (model, { text, signal }) => model.generateContent(text, { signal }),
    reply: reply(),
    streaming: {
      async call(model, { text, signal }) {
        const { stream, response } = await model.generateContentStream(text, { signal });
        // The SDK fails both at once, and leaves it to its caller to handle each.
        response.catch(() => {});
        return stream;
      },
      events,
      oddEvents,
      breakCloses: false,
    },
  });
});
