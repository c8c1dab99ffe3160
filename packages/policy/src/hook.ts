import type { HookPlugin } from "@tracenote/connector/hook";

export const policyPlugin: HookPlugin = { name: "policy", onEvent: () => undefined };
