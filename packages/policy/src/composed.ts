/** "é" is one character or two, as the keyboard or file system has it. ASCII is spared loading Unicode's tables. */
export function composed(text: string): string {
  return Buffer.byteLength(text) === text.length ? text : text.normalize("NFC");
}
