import { printableLine } from "@tracenote/redact";
import type { Step } from "@tracenote/schema";
import {
  Bot,
  Box,
  FileText,
  FoldVertical,
  MessageSquare,
  Pencil,
  Search,
  Sparkles,
  Terminal,
  TriangleAlert,
  Wrench,
} from "lucide-preact";

const LOOKS = {
  prompt: { icon: MessageSquare, colour: "prompt", noun: "Prompt" },
  model: { icon: Sparkles, colour: "model", noun: "Model call" },
  shell: { icon: Terminal, colour: "tool", noun: "Command" },
  read: { icon: FileText, colour: "tool", noun: "Read" },
  search: { icon: Search, colour: "tool", noun: "Search" },
  other: { icon: Wrench, colour: "tool", noun: "Tool call" },
  edit: { icon: Pencil, colour: "edit", noun: "Edit" },
  agent: { icon: Bot, colour: "agent", noun: "Subagent" },
  compaction: { icon: FoldVertical, colour: "plain", noun: "Compaction" },
  error: { icon: TriangleAlert, colour: "plain", noun: "Error" },
  custom: { icon: Box, colour: "plain", noun: "Step" },
};

/** Arguments come as JSON that may be cut short, so it cannot be parsed. */
const TELLING_ARGUMENT = /^\{.*?"(?:command|description|pattern|query|url|prompt)": ?"((?:[^"\\]|\\.)*)/s;

export function lookOf({ action, tool, llm }: Step) {
  if (tool) return LOOKS[tool.kind ?? "other"];
  if (llm) return LOOKS.model;
  if (action === "user_prompt") return LOOKS.prompt;
  return action === "compaction" || action === "error" ? LOOKS[action] : LOOKS.custom;
}

export function StepIcon({ step }: { step: Step }) {
  const { icon: Icon, colour, noun } = lookOf(step);
  return (
    <span class={`step-icon kind-${colour}`} title={noun}>
      <Icon size={13} />
    </span>
  );
}

/** A step in one line: its name, and what it was applied to. */
export function stepLabel(step: Step): { name: string; subject: string } {
  const line = (text = "") => printableLine(text.slice(0, 300));
  const { action, tool, llm, description, input_preview, output_preview } = step;
  if (action === "user_prompt") return { name: line(input_preview ?? description) || "Prompt", subject: "" };
  if (llm) return { name: line(llm.model), subject: line(output_preview) };
  if (!tool) return { name: line(description || action), subject: "" };
  const input =
    TELLING_ARGUMENT.exec(input_preview?.slice(0, 1000) ?? "")?.[1]?.replace(/\\(["\\])/g, "$1") ?? input_preview;
  return { name: line(tool.name), subject: line(ownDescription(step) || tool.files.join(", ") || input) };
}

/** A step's description, unless it only names the step's tool or model. */
export function ownDescription({ description, tool, llm }: Step): string | undefined {
  const name = tool?.name ?? llm?.model;
  return description.replace(/^\w+: /, "") === name ? undefined : description;
}

export function hasProblem({ status, tool }: Step): boolean {
  return status === "error" || status === "denied" || Boolean(tool?.exit_code);
}

export function holdsText(step: Step, lowerCase: string): boolean {
  const { description, input_preview, output_preview, error, tool, llm } = step;
  const texts = [
    description,
    input_preview,
    output_preview,
    error?.message,
    tool?.name,
    tool?.files.join(" "),
    llm?.model,
  ];
  return texts.some((text) => text?.toLowerCase().includes(lowerCase));
}
