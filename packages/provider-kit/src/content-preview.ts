import type { TraceBuilder } from "@tracenote/context";
import type { Message } from "./provider.js";

type Redactor = TraceBuilder["sink"]["redactor"];

const MAX_LENGTH = 500;
/** Enough beyond the preview for a secret that starts inside it to be recognised. */
export const MAX_TEXT = 8192;
const MEDIA = /image|audio|video|file|document/;

/** The last two messages, each on a line that starts with its role. */
export function messagesPreview(messages: Message[], redactor: Redactor): string | undefined {
  const lines = messages
    .slice(-2)
    .map(({ role, content }) => `${redactor.previewValue(role, 40)}: ${contentPreview(content, redactor) ?? ""}`);
  return lines.join("\n") || undefined;
}

export function contentPreview(content: unknown, redactor: Redactor): string | undefined {
  if (typeof content === "string") return redactor.preview(content, MAX_LENGTH).trim() || undefined;
  let text = "";
  for (const part of Array.isArray(content) ? content : [content]) {
    const piece = partText(part, redactor);
    if (piece) text += text ? `\n${piece}` : piece;
    if (text.length > MAX_TEXT) break;
  }
  return redactor.preview(text, MAX_LENGTH) || undefined;
}

function partText(part: unknown, redactor: Redactor): string {
  if (typeof part === "string" || part === undefined || part === null) return part ?? "";
  const { text, type } = part as { text?: unknown; type?: unknown };
  if (typeof text === "string") return text;
  return typeof type === "string" && MEDIA.test(type) ? `[${type}]` : redactor.previewValue(part, MAX_LENGTH);
}
