import { randomBytes } from "node:crypto";

const DIGITS = 32;
let digits = "";
let at = 0;

/** 128 random bits in hex. They are drawn for many traces at once, which costs a fifth of what `randomUUID` does. */
export function newTraceId(): string {
  if (at === digits.length) {
    digits = randomBytes(64 * DIGITS).toString("hex");
    at = 0;
  }
  at += DIGITS;
  return digits.slice(at - DIGITS, at);
}
