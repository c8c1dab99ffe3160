import { closeSync, existsSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { newSegmentId, openName } from "./segment.js";

interface OpenFile {
  fd: number;
  path: string;
  bytes: number;
}

/**
 * Appends to a segment of this process's own. Any process may seal that segment at any time by renaming it, so none
 * has to guess whether the writer is still alive: the writer looks after each write, and repeats one that came too late.
 */
export class SegmentAppender {
  #file: OpenFile | undefined;

  /** @param prepare Called before each new segment, to make its folder and room for it. Gives its first line. */
  constructor(
    private readonly dir: string,
    private readonly maxBytes: number,
    private readonly prepare: () => string,
  ) {}

  /** Throws if the disk refuses, leaving no part of `lines` behind. */
  append(lines: Uint8Array): void {
    const file = this.#file ?? this.#open();
    const before = file.bytes;
    try {
      write(file, lines);
    } catch (error) {
      this.#file = undefined;
      takeBack(file, before);
      throw error;
    }
    if (!existsSync(file.path)) {
      this.#file = undefined;
      takeBack(file, before);
      this.append(lines);
    } else if (file.bytes >= this.maxBytes) this.close();
  }

  close(): void {
    if (this.#file) closeSync(this.#file.fd);
    this.#file = undefined;
  }

  #open(): OpenFile {
    const header = this.prepare();
    const path = join(this.dir, openName(newSegmentId()));
    const file = { fd: openSync(path, "wx", 0o600), path, bytes: 0 };
    try {
      write(file, Buffer.from(header));
    } catch (error) {
      takeBack(file, 0);
      throw error;
    }
    this.#file = file;
    return file;
  }
}

function write(file: OpenFile, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(file.fd, bytes, at);
  file.bytes += bytes.length;
}

function takeBack({ fd }: OpenFile, length: number): void {
  try {
    ftruncateSync(fd, length);
  } finally {
    closeSync(fd);
  }
}
