// What the peers that run in Node share. The protocol is described in ../peer_test.go.
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

// npmPackage loads a file of one of the packages that ../run has fetched.
export function npmPackage(path) {
  return createRequire(import.meta.url)(`${process.argv[2]}/${path}`);
}

// serve answers each request with tokenize(text): a list of [kind, start, end]
// in UTF-16 units, or null if the peer refuses the text.
export async function serve(tokenize) {
  for await (const line of createInterface({ input: process.stdin })) {
    const text = Buffer.from(line, "hex").toString();
    const offsets = byteOffsets(text);
    const tokens = tokenize(text)?.map(([kind, start, end]) => `${kind} ${offsets[start]} ${offsets[end]}`);
    console.log(tokens?.join(" ") ?? "refused");
  }
}

function byteOffsets(text) {
  const offsets = new Uint32Array(text.length + 1);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    offsets[i + 1] = offsets[i] + (unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3);
  }
  return offsets;
}
