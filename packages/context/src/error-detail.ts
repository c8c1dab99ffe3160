import type { Redactor } from "@tracenote/redact";
import type { ErrorDetail } from "@tracenote/schema";

const MAX_MESSAGE = 1000;
const MAX_STACK = 4000;

/** Describes anything that can be thrown. Never throws itself. */
export function errorDetail(error: unknown, redactor: Redactor, recoverable: boolean): ErrorDetail {
  try {
    const { name, message, stack, constructor: type } = Object(error) as Partial<Error> & { constructor?: Error };
    // Many error classes leave `name` as "Error".
    const errorType = typeof name === "string" && name !== "Error" ? name : (type?.name ?? "Error");
    return {
      error_type: redactor.previewValue(errorType, 200),
      message: redactor.previewValue(typeof message === "string" ? message : error, MAX_MESSAGE),
      ...(typeof stack === "string" && { stack_trace: redactor.preview(stack, MAX_STACK) }),
      recoverable,
    };
  } catch {
    return { error_type: "Error", message: "[Unreadable]", recoverable };
  }
}
