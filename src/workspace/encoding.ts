import { isUtf8 } from "node:buffer";

type Encoding = "utf8" | "utf8-bom" | "utf16le" | "utf16be" | "windows-1252";

/** What Windows-1252 has for the bytes 0x80 to 0x9f. Elsewhere it agrees with Latin-1, so every byte has a character. */
const windowsRange = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf8-bom";
  return isUtf8(bytes) ? "utf8" : "windows-1252";
}

/** Decodes by the byte-order mark, else as UTF-8, else as Windows-1252. */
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
    case "windows-1252":
      return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => windowsRange.charAt(byte.charCodeAt(0) - 0x80));
  }
}

/** Encodes a text in the way that `original` was. Undefined where that encoding lacks one of its characters. */
export function encodeLike(original: Buffer, text: string): Buffer | undefined {
  switch (encodingOf(original)) {
    case "utf16le":
      return Buffer.from(`\ufeff${text}`, "utf16le");
    case "utf16be":
      return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
    case "utf8-bom":
      return Buffer.from(`\ufeff${text}`);
    case "utf8":
      return Buffer.from(text);
    case "windows-1252":
      return encodeAsWindows1252(text);
  }
}

export function encodeAsWindows1252(text: string): Buffer | undefined {
  const narrow = text.replace(/[\u0100-\uffff]/g, (wide) =>
    windowsRange.includes(wide) ? String.fromCharCode(0x80 + windowsRange.indexOf(wide)) : wide,
  );
  return /[\u0100-\uffff]/.test(narrow) ? undefined : Buffer.from(narrow, "latin1");
}
