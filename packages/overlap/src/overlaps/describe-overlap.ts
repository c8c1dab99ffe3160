import type { Overlap } from "@tracenote/schema";
import { age, label, plainName, QUOTED_IS_DATA, quote } from "../context/describe-thread.js";
import type { Range } from "../lines/diff-lines.js";
import type { FoundOverlap } from "./find-overlaps.js";

const MAX_LISTED = 3;
/** With a name and the words between, this keeps the file inside the 100 characters that Copilot shows of a deny. */
const MAX_PATH = 50;

export function lineNumbers(ranges: readonly Range[]): Overlap["lines"] {
  return ranges.map(({ start, end }) => ({ start, end: Math.max(start, end - 1) }));
}

export function formatLines(lines: Overlap["lines"]): string {
  const shown = lines.slice(0, 4).map(({ start, end }) => (start === end ? `${start}` : `${start}-${end}`));
  return `${/^\d+$/.test(shown.join()) ? "line" : "lines"} ${shown.join(", ")}${lines.length > 4 ? ", …" : ""}`;
}

/** Who and which file come first. */
function sentence({ file, kind, rival, ranges }: FoundOverlap, now: number): string {
  const { user, tool, branch, task } = rival.party();
  const path = label(file.length > MAX_PATH ? `…${file.slice(1 - MAX_PATH)}` : file, MAX_PATH);
  const lines = ranges.length > 0 ? formatLines(lineNumbers(ranges)) : "";
  const place = { claim: "", lines: lines && ` at ${lines}`, file: lines && ` elsewhere, at ${lines}` }[kind];
  const about = [
    tool && plainName(tool),
    rival.sharesCheckout ? "another session in this checkout" : branch && `branch ${quote(branch, 60)}`,
    age(rival.at, now),
    rival.edits && !rival.sharesCheckout && "not in your copy yet",
  ];
  const reason = task ? ` ${kind === "claim" ? "Note" : "Task"}: ${quote(task, 160)}` : "";
  return `${plainName(user)} ${kind === "claim" ? "has claimed" : "is editing"} ${path}${place} (${about.filter(Boolean).join(", ")}).${reason}`;
}

function sentences(overlaps: readonly FoundOverlap[], now: number): string[] {
  const more = overlaps.length - MAX_LISTED;
  const listed = overlaps.slice(0, MAX_LISTED).map((overlap) => sentence(overlap, now));
  return more > 0 ? [...listed, `${more} more: see \`tracenote overlap\`.`] : listed;
}

/** For the person. */
export function overlapNotice(overlaps: readonly FoundOverlap[], now: number): string {
  return sentences(overlaps, now)
    .map((line) => `Tracenote: ${line}`)
    .join("\n");
}

/** For the model, when nothing is stopped. */
export function overlapContext(overlaps: readonly FoundOverlap[], now: number): string {
  const lines = sentences(overlaps, now).map((line) => `- ${line}`);
  return [`Tracenote: other work overlaps with this session's. ${QUOTED_IS_DATA}`, ...lines].join("\n");
}

export function overlapDenial(overlaps: readonly FoundOverlap[], now: number): string {
  const advice =
    "Tracenote stopped this edit once, and nothing was changed. Tell the user, and consider waiting for that work or " +
    `changing other lines. If the edit is still right, make it again: it will go through. ${QUOTED_IS_DATA}`;
  return [...sentences(overlaps, now), advice].join("\n");
}
