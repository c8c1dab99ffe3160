/** Text from bytes as people and Windows tools save them: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Buffer): string {
  const [first, second] = bytes;
  const even = bytes.subarray(0, bytes.length - (bytes.length % 2));
  let text: string;
  // Without a mark, UTF-16 shows in the zero byte of its first character: ours all begin in ASCII.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) text = even.toString("utf16le");
  else if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    text = Buffer.from(even).swap16().toString("utf16le");
  else text = bytes.toString("utf8");
  let start = 0;
  while (text.charCodeAt(start) === 0xfeff) start++;
  return text.slice(start);
}

/** Whether `text`, from {@link decodeText}, lost characters because its bytes are in a legacy code page. */
export function lostCharacters(bytes: Buffer, text: string): boolean {
  return text.includes("\ufffd") && !bytes.includes("\ufffd") && !bytes.includes(0);
}
