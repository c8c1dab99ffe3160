import type { LucideIcon } from "lucide-preact";

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  /** The key that does the same. */
  shortcut?: string;
  class?: string;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon: Icon, label, shortcut, class: more = "", disabled, onClick }: IconButtonProps) {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button type="button" class={`icon-button ${more}`} aria-label={label} {...{ title, disabled, onClick }}>
      <Icon size={16} />
    </button>
  );
}
