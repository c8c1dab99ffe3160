import { expect, test } from "vitest";
import { hostOf } from "./base-url.js";

test.each([
  ["https://api.x.ai/v1", "xai"],
  ["https://eu-west-1.api.x.ai/v1", "xai"],
  ["https://grok.gateway.example/v1", "xai"],
  ["https://llm-xai.example/v1", "xai"],
  ["https://maxai.example/v1", "openai"],
  ["https://max.ai/v1", "openai"],
  ["https://tunnel.ngrok.example/v1", "openai"],
  ["https://gateway.example/grok", "openai"],
  ["no address", "openai"],
])("%s is %s", (baseURL, provider) => {
  expect(hostOf({ _client: { baseURL } }).provider).toBe(provider);
});
