import { Instrumentor, type Provider, type WatchOptions } from "@tracenote/provider-kit";
import { instrumentGenAi, isGenAi, watchGenAi } from "./genai.js";
import { instrumentGenerativeAi, isGenerativeAi, watchGenerativeAi } from "./generative-ai.js";

/** `@google/genai`, and the older `@google/generative-ai`. */
export const googleProvider: Provider = {
  name: "Google",
  recognizes: (client) => isGenAi(client) || isGenerativeAi(client),
  watch: (client, patcher) => (isGenAi(client) ? watchGenAi : watchGenerativeAi)(client, patcher),
  packages: { "@google/genai": instrumentGenAi, "@google/generative-ai": instrumentGenerativeAi },
};

/** Records the calls of every client of whichever of Google's two SDKs are installed. */
export class GoogleInstrumentor extends Instrumentor {
  constructor(options?: WatchOptions) {
    super(googleProvider, options);
  }
}
