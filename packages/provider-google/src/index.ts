export { GoogleInstrumentor, googleProvider } from "./google-provider.js";
