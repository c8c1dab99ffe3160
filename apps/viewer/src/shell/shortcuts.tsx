import { Keyboard, X } from "lucide-preact";
import { useRef } from "preact/hooks";
import { IconButton } from "../ui/icon-button.js";
import { useKeys } from "../ui/use-keys.js";

const SHORTCUTS: [keys: string[], action: string][] = [
  [["1", "2", "3"], "Traces, Team, Usage"],
  [["/"], "Search"],
  [["j", "k"], "Next or previous trace or step"],
  [["Enter"], "Open the trace"],
  [["←", "→"], "Fold or unfold a step; move through a chart"],
  [["e"], "Next step with a problem"],
  [["z"], "Zoom the timeline to the step, and back"],
  [["Esc"], "Back to the overview"],
  [["t"], "Light or dark"],
  [["?"], "This list"],
];

export function Shortcuts() {
  const dialog = useRef<HTMLDialogElement>(null);
  const open = () => dialog.current?.showModal();
  useKeys({ "?": open });
  return (
    <>
      <IconButton icon={Keyboard} label="Keyboard shortcuts" shortcut="?" class="wide-only" onClick={open} />
      <dialog ref={dialog} class="shortcuts" aria-label="Keyboard shortcuts">
        <header>
          <h2>Keyboard shortcuts</h2>
          <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
        </header>
        <dl>
          {SHORTCUTS.map(([keys, action]) => (
            <div key={action}>
              <dt>{action}</dt>
              <dd>
                {keys.map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </dd>
            </div>
          ))}
        </dl>
      </dialog>
    </>
  );
}
