const PROVIDERS: [RegExp, string][] = [
  [/claude/i, "anthropic"],
  [/gemini/i, "google"],
  [/grok/i, "xai"],
  [/^(?:gpt|o\d|codex)/i, "openai"],
];

/** The vendor of a model, for hosts that serve several. */
export function providerOf(model: string): string | undefined {
  return PROVIDERS.find(([pattern]) => pattern.test(model))?.[1];
}
