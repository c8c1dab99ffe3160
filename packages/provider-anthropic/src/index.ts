export { AnthropicInstrumentor, anthropicProvider } from "./anthropic-provider.js";
