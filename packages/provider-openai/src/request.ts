import type { CallRequest } from "@tracenote/provider-kit";
import { hostOf, type Resource } from "./base-url.js";

interface Body {
  model?: string;
  temperature?: number | null;
  stream?: boolean | null;
}

export type Args<Fields> = [body: Body & Fields, options?: { signal?: AbortSignal | null }];

/** What the requests of all of OpenAI's APIs have in common. */
export function readRequest(
  [body, options]: Args<unknown>,
  resource: Resource,
  messages: CallRequest["messages"],
): CallRequest {
  return {
    provider: hostOf(resource).provider,
    model: body.model || resource._client?.deploymentName,
    temperature: body.temperature,
    isStream: body.stream,
    signal: options?.signal,
    messages,
    change: undefined,
  };
}
