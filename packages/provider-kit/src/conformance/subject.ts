import type { Provider, Usage } from "../provider.js";

export interface Prompt {
  text: string;
  signal?: AbortSignal | undefined;
}

/** Describes one API of an SDK to the conformance suite, which plays the vendor's server on loopback. */
export interface Subject<Client extends object = object> {
  provider: Provider;
  /** A new client that talks to `baseUrl`, with a dummy key and no retries. */
  createClient(baseUrl: string): Client;
  /** Asks for a whole reply, at temperature 0.5. */
  call(client: Client, prompt: Prompt): PromiseLike<unknown>;
  /** The JSON that the server answers that with. */
  reply: unknown;
  /** Absent if the API does not stream. */
  streaming?: {
    /** Asks for a streamed reply, at temperature 0.5. */
    call(client: Client, prompt: Prompt): PromiseLike<AsyncIterable<unknown>>;
    /** The server-sent events that it is answered with, at least three, each with its closing blank line. */
    events: string[];
    /** Events that the SDK passes on, though they lack the usual fields or hold the wrong types. */
    oddEvents: string[];
    /** `false` if the SDK by itself leaves the connection open after a `break`. */
    breakCloses?: boolean;
  };
  /** What both replies hold. */
  expected: { provider: string; model: string; text: string; usage: Usage };
}
