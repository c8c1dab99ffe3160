import { useLayoutEffect } from "preact/hooks";

/** Page-wide shortcuts by `KeyboardEvent.key`. They rest while a field has the focus or a dialog is open. */
export function useKeys(actions: Record<string, () => void>): void {
  useLayoutEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (event.defaultPrevented || event.metaKey || event.ctrlKey || event.altKey) return;
      if (!Object.hasOwn(actions, event.key) || (event.target as Element).closest("input, select, dialog[open]"))
        return;
      event.preventDefault();
      actions[event.key]?.();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
}
