/** On the high side for English and code, where a token is about four characters; other scripts cost one or more each. */
export function estimateTokens(text: string): number {
  const wide = text.replace(/[ -~\n]+/g, "").length;
  return Math.ceil((text.length - wide) / 3.5 + wide * 1.5);
}

export interface Offer {
  /** The fullest first. */
  forms: string[];
  /** Called once it is known to fit. `false` withdraws it. */
  accept(): boolean;
}

/** As many offers as fit, in order, under a heading. With none, there is no heading either. */
export function fillBudget(heading: string, offers: readonly Offer[], tokens: number): string | undefined {
  const parts = [heading];
  let left = tokens - estimateTokens(heading);
  for (const { forms, accept } of offers) {
    const form = forms.find((text) => estimateTokens(text) < left);
    if (form === undefined || !accept()) continue;
    parts.push(form);
    left -= estimateTokens(form) + 1;
  }
  return parts.length > 1 ? parts.join("\n") : undefined;
}
