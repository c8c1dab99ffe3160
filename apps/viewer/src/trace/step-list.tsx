import { formatDuration } from "@tracenote/terminal";
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { percent, StepRow } from "./step-row.js";
import type { StepNode } from "./step-tree.js";
import { type Span, spanAround, timeScale } from "./time-scale.js";

export const ROW_HEIGHT = 30;
/** Rows drawn beyond each edge, so that a fast scroll shows no gap. */
const SPARE_ROWS = 12;
const HOUR_MS = 3_600_000;

interface StepListProps {
  tree: RefObject<HTMLDivElement | null>;
  nodes: StepNode[];
  rows: StepNode[];
  zoom: Span | undefined;
  selected: StepNode | undefined;
  folded: ReadonlySet<string>;
  flagged: ReadonlySet<string>;
  isRunning: boolean;
  onSelect(node: StepNode): void;
  onFold(node: StepNode): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** `0`, `15s`, `2m`, `8h07m30s`. */
function tickLabel(ms: number): string {
  if (ms === 0) return "0";
  const seconds = Math.round(ms / 1000) % 60;
  const label = formatDuration(ms) + (ms > HOUR_MS && seconds > 0 ? `${String(seconds).padStart(2, "0")}s` : "");
  return label.replace(/\.0s$/, "s").replace(/(?<=[hm])00[sm]$/, "");
}

/** Draws only the rows in view, so that a trace of any length costs the same to scroll. */
export function StepList({ tree, nodes, rows, zoom, selected, folded, flagged, isRunning, ...on }: StepListProps) {
  const [view, setView] = useState({ first: 0, count: 60 });
  const position = selected ? rows.indexOf(selected) : -1;
  const { start, end } = zoom ?? spanAround(rows, view.first, view.count);
  const scale = useMemo(() => timeScale({ start, end }, nodes), [start, end, nodes]);
  const wasAtEnd = useRef(false);

  function measure(): void {
    if (!tree.current) return;
    const { scrollTop, clientHeight, scrollHeight } = tree.current;
    wasAtEnd.current = scrollTop + clientHeight >= scrollHeight - ROW_HEIGHT;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const count = Math.ceil(clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    setView((last) => (last.first === first && last.count === count ? last : { first, count }));
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (tree.current) observer.observe(tree.current);
    return () => observer.disconnect();
  }, []);

  // A reader at the end follows new steps; nothing else moves them.
  useLayoutEffect(() => {
    if (isRunning && wasAtEnd.current && !selected) tree.current?.scrollTo(0, rows.length * ROW_HEIGHT);
    measure();
  }, [rows.length]);

  // Only a move of the selection may scroll.
  useLayoutEffect(() => {
    if (!tree.current || position < 0) return;
    const { scrollTop, clientHeight } = tree.current;
    const top = position * ROW_HEIGHT;
    const nearest = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight));
    const isJump = Math.abs(nearest - scrollTop) > ROW_HEIGHT;
    tree.current.scrollTop = isJump ? top - clientHeight / 2 : nearest;
    measure();
  }, [position]);

  return (
    <>
      <div class="step-head" aria-hidden="true">
        <span>Step</span>
        <span class="number roomy-only">Tokens</span>
        <span class="number roomy-only">Cost</span>
        <span class="number">Time</span>
        <span class="track">
          {scale.ticks.map(({ ms, at }) => (
            <span key={ms} class="tick" style={{ left: percent(at) }}>
              {tickLabel(ms)}
            </span>
          ))}
        </span>
      </div>
      <div
        ref={tree}
        class="step-list"
        role="tree"
        aria-label="Steps"
        aria-activedescendant={position >= 0 ? `step-${selected?.index}` : undefined}
        tabIndex={0}
        onScroll={measure}
        onKeyDown={on.onKeyDown}
      >
        <div class="step-rows" style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
          <div class="step-grid" aria-hidden="true">
            <span class="track">
              {scale.ticks.map(({ ms, at }) => (
                <span key={ms} class="tick" style={{ left: percent(at) }} />
              ))}
              {scale.pauses.slice(0, 100).map(({ ms, at, width }) => (
                <span
                  key={at}
                  class="pause"
                  title={`Idle for ${formatDuration(ms)}`}
                  style={{ left: percent(at), width: percent(width) }}
                />
              ))}
            </span>
          </div>
          {rows.slice(view.first, view.first + view.count).map((node, i) => (
            <StepRow
              key={node.index}
              node={node}
              top={(view.first + i) * ROW_HEIGHT}
              scale={scale}
              isSelected={node === selected}
              isFolded={folded.has(node.step.id)}
              isFlagged={flagged.has(node.step.id)}
              onSelect={() => on.onSelect(node)}
              onFold={() => on.onFold(node)}
            />
          ))}
        </div>
        {rows.length === 0 && <p class="no-steps">No steps match.</p>}
      </div>
    </>
  );
}
