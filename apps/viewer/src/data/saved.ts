// A browser that is set to keep no site data throws on any use of localStorage.

export function readSaved(name: string): string | undefined {
  try {
    return localStorage.getItem(`tracenote.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function save(name: string, value: string | undefined): void {
  try {
    if (value === undefined) localStorage.removeItem(`tracenote.${name}`);
    else localStorage.setItem(`tracenote.${name}`, value);
  } catch {
    // It then lasts until the page is closed.
  }
}
