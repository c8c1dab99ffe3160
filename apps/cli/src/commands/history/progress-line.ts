import { screenOf } from "@tracenote/terminal";

/** Progress on stderr: one line that is redrawn on a terminal, and a line now and then in a log. */
export function progressLine(): { show(text: () => string): void; clear(): void } {
  const { isTerminal } = screenOf(process.stderr);
  const gapMs = isTerminal ? 100 : 2000;
  let dueAt = Date.now() + gapMs;
  return {
    show(text) {
      if (Date.now() < dueAt) return;
      dueAt = Date.now() + gapMs;
      process.stderr.write(isTerminal ? `\r${text()}\x1b[K` : `${text()}\n`);
    },
    clear() {
      if (isTerminal) process.stderr.write("\r\x1b[K");
    },
  };
}
