import { anthropicProvider } from "@tracenote/provider-anthropic";
import { googleProvider } from "@tracenote/provider-google";
import { type WatchOptions as CallOptions, type Provider, watchWith } from "@tracenote/provider-kit";
import { openaiProvider } from "@tracenote/provider-openai";

export interface WatchOptions extends CallOptions {
  /** Providers for other SDKs. They are asked before the built-in ones. */
  providers?: readonly Provider[] | undefined;
}

const BUILT_IN = [openaiProvider, anthropicProvider, googleProvider];

/**
 * Records the model calls that `client` makes inside a trace, and returns it. No other client is affected, and watching
 * it again only changes the options that are given.
 * @throws `UnsupportedClientError` if it comes from no supported SDK.
 */
export function watch<Client extends object>(
  client: Client,
  { providers = [], ...options }: WatchOptions = {},
): Client {
  return watchWith([...providers, ...BUILT_IN], client, options);
}
