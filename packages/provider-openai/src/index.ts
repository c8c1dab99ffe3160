export { OpenAIInstrumentor, openaiProvider } from "./openai-provider.js";
