// Every way of using the SDKs gives the caller the same as without Tracenote, and records each request once.
import { GoogleGenAI as GenAi2 } from "@google/genai";
import { GoogleGenerativeAI } from "@google/generative-ai";
import { collect, Rig } from "@tracenote/provider-kit/conformance";
import { GoogleGenAI as GenAi3 } from "genai-3";
import { describe, expect, test } from "vitest";
import { googleProvider } from "../src/index.js";
import { data, events, reply } from "./replies.js";

const rigFor = (createClient) => (check) =>
  new Rig({ provider: googleProvider, createClient, reply: reply() }).run(check);

describe.each([
  ["2", GenAi2],
  ["3", GenAi3],
])("@google/genai %s", (_version, GoogleGenAI) => {
  const withRig = rigFor((baseUrl) => new GoogleGenAI({ apiKey: "dummy", httpOptions: { baseUrl } }));
  const look = {
    tool: async () => ({ functionDeclarations: [{ name: "look" }] }),
    callTool: async () => [{ functionResponse: { name: "look", response: { city: "Paris" } } }],
  };
  const withTool = () => ({ model: "gemini", contents: "Where?", config: { tools: [look] } });
  const toolTurn = (request) =>
    request.includes("functionResponse") ? reply() : reply({ functionCall: { name: "look", args: {} } });
  const textOf = async (stream) =>
    (await collect(stream)).map((chunk) => chunk.candidates[0].content.parts[0].text).join("");

  test("each request of automatic tool calling is a call", () =>
    withRig(async (rig) => {
      const twice = { seen: "It is Paris.", steps: ["ok 20", "ok 20"] };
      rig.sendJson(toolTurn);
      expect(await rig.compare(async ({ models }) => (await models.generateContent(withTool())).text)).toEqual(twice);
      rig.sendEvents((request) => [data(toolTurn(request))]);
      expect(await rig.compare(({ models }) => textOf(models.generateContentStream(withTool())))).toEqual(twice);
    }));

  test("a stream with tools that is read after its function has returned lands in that trace", () =>
    withRig(async (rig) => {
      rig.sendEvents((request) => [data(toolTurn(request))]);
      await collect(await rig.traced(() => rig.watched().models.generateContentStream(withTool())));
      expect(rig.traces.map(({ llm_usage }) => llm_usage.prompt_tokens)).toEqual([40]);
    }));

  test("chats", () =>
    withRig(async (rig) => {
      const once = { seen: "It is Paris.", steps: ["ok 20"] };
      const chat = ({ chats }) => chats.create({ model: "gemini" });
      expect(await rig.compare(async (client) => (await chat(client).sendMessage({ message: "Where?" })).text)).toEqual(
        once,
      );
      rig.sendEvents(events);
      expect(await rig.compare((client) => textOf(chat(client).sendMessageStream({ message: "Where?" })))).toEqual(
        once,
      );
    }));

  test("embeddings", () =>
    withRig(async (rig) => {
      rig.sendJson({ embeddings: [{ values: [0.5] }] });
      const use = async ({ models }) => (await models.embedContent({ model: "embed", contents: "Paris" })).embeddings;
      expect(await rig.compare(use)).toEqual({ seen: [{ values: [0.5] }], steps: ["ok"] });
    }));
});

test("the older SDK's models and chats are watched through their client", () => {
  const withRig = rigFor((baseUrl) => Object.assign(new GoogleGenerativeAI("dummy"), { baseUrl }));
  const chat = (client) => client.getGenerativeModel({ model: "gemini" }, { baseUrl: client.baseUrl }).startChat();
  const once = { seen: "It is Paris.", steps: ["ok 20"] };
  return withRig(async (rig) => {
    expect(await rig.compare(async (client) => (await chat(client).sendMessage("Where?")).response.text())).toEqual(
      once,
    );
    rig.sendEvents(events);
    const wholeOnly = async (client) => (await (await chat(client).sendMessageStream("Where?")).response).text();
    expect(await rig.compare(wholeOnly)).toEqual(once);
  });
});
