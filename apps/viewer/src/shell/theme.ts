import { readSaved, save } from "../data/saved.js";

export function applySavedTheme(): void {
  document.documentElement.dataset.theme = readSaved("theme") ?? "";
}

/** Switching back to what the system asks for follows the system again. */
export function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (dataset.theme || system) === "dark" ? "light" : "dark";
  dataset.theme = next === system ? "" : next;
  save("theme", dataset.theme || undefined);
}
