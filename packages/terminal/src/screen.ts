const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Tone = keyof typeof CODES;

/** What the output goes to. */
export interface Screen {
  isTerminal: boolean;
  /** Columns; `Infinity` in a pipe, where nothing is cut. */
  width: number;
  paint(tone: Tone | undefined, text: string): string;
}

export function screenOf(stream: { isTTY?: boolean; columns?: number } = process.stdout, env = process.env): Screen {
  const isTerminal = stream.isTTY === true;
  const colour = isTerminal && !env.NO_COLOR && env.TERM !== "dumb";
  return {
    isTerminal,
    width: isTerminal ? stream.columns || 80 : Number.POSITIVE_INFINITY,
    paint: (tone, text) => (colour && tone && text ? `\x1b[${CODES[tone][0]}m${text}\x1b[${CODES[tone][1]}m` : text),
  };
}
