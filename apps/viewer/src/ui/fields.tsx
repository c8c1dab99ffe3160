import { Check, ChevronDown, Copy, Search } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { useKeys } from "./use-keys.js";

export type Choices = readonly (readonly [value: string, label: string])[];

interface ChoiceProps {
  label: string;
  value: string | undefined;
  choices: Choices;
  onChange(value: string): void;
}

export function Select({ label, value = "", choices, onChange }: ChoiceProps) {
  // An address may name a value that the store no longer has.
  const all = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, value] as const];
  return (
    <span class={`select ${value ? "is-set" : ""}`}>
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {all.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
      <ChevronDown size={14} />
    </span>
  );
}

export function Segments({ label, value, choices, onChange }: ChoiceProps) {
  return (
    <fieldset class="segments" aria-label={label}>
      {choices.map(([choice, text]) => (
        <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

interface SearchProps {
  label: string;
  value: string;
  onInput(value: string): void;
  /** Enter or the down arrow: the reader wants the results. */
  onDone(): void;
}

export function SearchBox({ label, value, onInput, onDone }: SearchProps) {
  const input = useRef<HTMLInputElement>(null);
  useKeys({ "/": () => input.current?.select() });
  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape" && !value) input.current?.blur();
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    onDone();
  }
  return (
    <label class="search">
      <Search size={15} />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={1000}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <kbd>/</kbd>
    </label>
  );
}

export function CopyButton({ text, label }: { text: string; label: string }) {
  const [copied, setCopied] = useState(false);
  // Browsers offer the clipboard on HTTPS and loopback only.
  if (!navigator.clipboard) return null;
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text);
    setCopied(true);
    setTimeout(() => setCopied(false), 1200);
  }
  return (
    <button type="button" class="icon-button small" aria-label={label} title={label} onClick={copy}>
      {copied ? <Check size={13} /> : <Copy size={13} />}
    </button>
  );
}
