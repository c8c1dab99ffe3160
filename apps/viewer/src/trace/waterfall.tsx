import { ChevronsDownUp, ChevronsUpDown, CircleAlert, ZoomIn, ZoomOut } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { SearchBox } from "../ui/fields.js";
import { formatCount } from "../ui/format.js";
import { IconButton } from "../ui/icon-button.js";
import { useKeys } from "../ui/use-keys.js";
import { ROW_HEIGHT, StepList } from "./step-list.js";
import { hasProblem, holdsText } from "./step-look.js";
import { type StepNode, visibleRows } from "./step-tree.js";
import type { Span } from "./time-scale.js";

interface WaterfallProps {
  nodes: StepNode[];
  /** The ids of the steps that the review points at. */
  flagged: ReadonlySet<string>;
  isRunning: boolean;
  selected: StepNode | undefined;
  onSelect(node: StepNode | undefined): void;
}

export function Waterfall({ nodes, flagged, isRunning, selected, onSelect }: WaterfallProps) {
  const [text, setText] = useState("");
  const [onlyProblems, setOnlyProblems] = useState(false);
  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set());
  const [zoom, setZoom] = useState<Span>();
  const tree = useRef<HTMLDivElement>(null);

  const problems = useMemo(
    () => new Set(nodes.filter(({ step }) => hasProblem(step) || flagged.has(step.id))),
    [nodes, flagged],
  );
  const rows = useMemo(() => {
    const wanted = text.trim().toLowerCase();
    const matches = (node: StepNode) =>
      (!onlyProblems || problems.has(node)) && (!wanted || holdsText(node.step, wanted));
    return visibleRows(nodes, folded, wanted || onlyProblems ? matches : undefined);
  }, [nodes, folded, text, onlyProblems, problems]);

  // A step chosen from elsewhere is brought into view, once.
  useLayoutEffect(() => {
    if (!selected || rows.includes(selected)) return;
    const open = new Set(folded);
    for (let node = selected.parent; node; node = node.parent) open.delete(node.step.id);
    setFolded(open);
    setText("");
    if (!problems.has(selected)) setOnlyProblems(false);
  }, [selected?.index]);

  function toggleFold({ step: { id } }: StepNode): void {
    setFolded(new Set(folded.has(id) ? [...folded].filter((other) => other !== id) : [...folded, id]));
  }
  function go(node: StepNode | undefined): void {
    if (node) onSelect(node);
    tree.current?.focus({ preventScroll: true });
  }
  const move = (by: number) =>
    go(rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(selected as StepNode) + by))]);
  const page = () => Math.floor((tree.current?.clientHeight ?? 0) / ROW_HEIGHT);
  const isOpen = (node: StepNode) => node.children.length > 0 && !folded.has(node.step.id);
  const canZoom = zoom !== undefined || (selected !== undefined && selected.end > selected.start);
  const toggleZoom = () => canZoom && setZoom(zoom ? undefined : selected);

  const treeKeys: Record<string, () => unknown> = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(page()),
    PageUp: () => move(-page()),
    Home: () => go(rows[0]),
    End: () => go(rows.at(-1)),
    ArrowLeft: () => selected && (isOpen(selected) ? toggleFold(selected) : go(selected.parent)),
    ArrowRight: () => selected?.children[0] && (isOpen(selected) ? move(1) : toggleFold(selected)),
  };
  function onKeyDown(event: KeyboardEvent): void {
    const action = event.altKey || event.metaKey ? undefined : treeKeys[event.key];
    if (action) event.preventDefault();
    action?.();
  }
  function nextProblem(): void {
    const here = nodes.indexOf(selected as StepNode);
    go(nodes.find((node, i) => i > here && problems.has(node)) ?? [...problems][0]);
  }
  useKeys({ j: () => move(1), k: () => move(-1), e: nextProblem, z: toggleZoom, Escape: () => onSelect(undefined) });

  const parents = () => new Set(nodes.filter(({ children }) => children.length > 0).map(({ step }) => step.id));
  const foldLabel = folded.size > 0 ? "Unfold all" : "Fold all";
  const zoomLabel = zoom ? "Zoom out" : "Zoom to the selected step";
  function search(value: string): void {
    setText(value);
    setFolded(new Set());
  }
  return (
    <section class="waterfall" aria-label="Waterfall">
      <div class="toolbar">
        <SearchBox
          label="Find in steps"
          value={text}
          onInput={search}
          onDone={() => go(rows.find(({ step }) => holdsText(step, text.trim().toLowerCase())))}
        />
        <button
          type="button"
          class="button"
          title="Only the steps that failed, were denied or are named in the review"
          aria-pressed={onlyProblems}
          disabled={problems.size === 0}
          onClick={() => setOnlyProblems(!onlyProblems)}
        >
          <CircleAlert size={14} />
          <span class="roomy-only">Needs a look</span> <span class="muted">{formatCount(problems.size)}</span>
        </button>
        <IconButton
          icon={folded.size > 0 ? ChevronsUpDown : ChevronsDownUp}
          label={foldLabel}
          onClick={() => setFolded(folded.size > 0 ? new Set() : parents())}
        />
        <IconButton
          icon={zoom ? ZoomOut : ZoomIn}
          label={zoomLabel}
          shortcut="z"
          disabled={!canZoom}
          onClick={toggleZoom}
        />
      </div>
      <StepList
        {...{ tree, nodes, rows, zoom, selected, folded, flagged, isRunning, onSelect, onKeyDown }}
        onFold={toggleFold}
      />
    </section>
  );
}
