import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar';

export function tarHeader(data: HeaderData) {
  const block = Buffer.alloc(512);
  new Header({ type: 'File', mode: 0o644, mtime: new Date(0), ...data }).encode(block);
  return block;
}

export function tar(files: Record<string, string>) {
  const blocks = Object.entries(files).flatMap(([path, text]) => {
    const size = Buffer.byteLength(text);
    return [tarHeader({ path, size }), Buffer.from(text), Buffer.alloc(-size & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function tarGz(files: Record<string, string> = { 'tool-1.0/README': 'Hello' }) {
  return gzipSync(tar(files));
}

/** `command` is `bzip2` or `xz`. */
export function compressed(command: string, bytes: Buffer) {
  return execFileSync(command, { input: bytes });
}

/** It holds one file, named `-`. */
export function zip(text: string) {
  return execFileSync('zip', ['-q', '-fz-'], { input: text });
}
