type Encoding = "utf8" | "utf8-bom" | "utf16le" | "utf16be";

function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? "utf8-bom" : "utf8";
}

/** Decodes as the compiler does: by the byte-order mark, else as UTF-8. */
export function decode(bytes: Buffer): string {
  switch (encodingOf(bytes)) {
    case "utf16le":
      return bytes.toString("utf16le", 2);
    case "utf16be":
      return Buffer.from(bytes.subarray(2, bytes.length & ~1))
        .swap16()
        .toString("utf16le");
    case "utf8-bom":
      return bytes.toString("utf8", 3);
    case "utf8":
      return bytes.toString("utf8");
  }
}

/** Encodes a text in the way that `original` was. */
export function encodeLike(original: Buffer, text: string): Buffer {
  switch (encodingOf(original)) {
    case "utf16le":
      return Buffer.from(`\ufeff${text}`, "utf16le");
    case "utf16be":
      return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
    case "utf8-bom":
      return Buffer.from(`\ufeff${text}`);
    case "utf8":
      return Buffer.from(text);
  }
}
