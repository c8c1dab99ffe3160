// Replies that the vendors really sent, played through their SDKs.
import { existsSync, readFileSync } from "node:fs";
import Anthropic from "@anthropic-ai/sdk";
import { GoogleGenAI } from "@google/genai";
import { traceSchema } from "@tracenote/schema";
import OpenAI from "openai";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { traceAgent, watch } from "../src/index.js";

const folder = new URL("../../../../shared/data/provider-replies/", import.meta.url);
const replies = existsSync(folder) ? JSON.parse(readFileSync(new URL("index.json", folder), "utf8")) : [];

const apiKey = "dummy";
const messages = [{ role: "user", content: "Hello" }];
const clients = {
  openai: (fetch) => new OpenAI({ apiKey, fetch, baseURL: "https://openai.invalid" }),
  xai: (fetch) => new OpenAI({ apiKey, fetch, baseURL: "https://xai.invalid" }),
  anthropic: (fetch) => new Anthropic({ apiKey, fetch, baseURL: "https://anthropic.invalid" }),
  google: (fetch) => new GoogleGenAI({ apiKey, httpOptions: { fetch, baseUrl: "https://google.invalid" } }),
};
const calls = {
  chat: (client, stream) => client.chat.completions.create({ model: "asked", messages, stream }),
  responses: (client, stream) => client.responses.create({ model: "asked", input: "Hello", stream }),
  messages: (client, stream) => client.beta.messages.create({ model: "asked", max_tokens: 9, messages, stream }),
  generateContent: (client, stream) =>
    client.models[stream ? "generateContentStream" : "generateContent"]({ model: "asked", contents: "Hello" }),
  interactions: (client, stream) => client.interactions.create({ model: "asked", input: "Hello", stream }),
};

describe("recorded replies give the true tokens", () => {
  if (replies.length === 0) test.skip("skipped: ../shared is absent", () => {});

  test.each(replies)("$file", async (reply) => {
    const headers = { "content-type": reply.streaming ? "text/event-stream" : "application/json" };
    const fetch = async () => new Response(readFileSync(new URL(reply.file, folder)), { headers });
    // Google's `interactions` goes past the client's own.
    vi.stubGlobal("fetch", fetch);
    onTestFinished(() => vi.unstubAllGlobals());
    const client = watch(clients[reply.provider](fetch), { captureContent: true });
    const traces = [];
    const ask = async () => {
      const result = await calls[reply.api](client, reply.streaming);
      if (reply.streaming) for await (const _chunk of result);
    };
    await traceAgent("Replay", ask, { onTrace: (trace) => traces.push(trace) })();

    const { steps, llm_usage } = traceSchema.parse(traces[0]);
    expect(steps).toMatchObject([{ status: "ok", input_preview: "user: Hello", output_preview: expect.any(String) }]);
    expect({ cached_tokens: 0, cache_write_tokens: 0, reasoning_tokens: 0, ...steps[0].llm }).toMatchObject({
      provider: reply.provider,
      model: reply.model,
      prompt_tokens: reply.inputTokens,
      completion_tokens: reply.outputTokens,
      cached_tokens: reply.cachedTokens,
      cache_write_tokens: reply.cacheWriteTokens,
      reasoning_tokens: reply.reasoningTokens ?? 0,
    });
    expect(llm_usage.total_tokens).toBe(reply.providerTotal ?? reply.inputTokens + reply.outputTokens);
  });
});
