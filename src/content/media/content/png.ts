const SIGNATURE_BYTES = 8;
/** A chunk's length, name and checksum. */
const FRAME_BYTES = 12;
/** Pixels, colour and animation. */
const KEPT = new Set('IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB iCCP cICP sBIT acTL fcTL fdAT'.split(' '));

/** The PNG with only the chunks that it takes to show it, and nothing after its end. No pixel changes. */
export function stripPng(png: Buffer): Buffer {
  const stripped = Buffer.alloc(png.length);
  let length = png.copy(stripped, 0, 0, SIGNATURE_BYTES);
  for (let at = SIGNATURE_BYTES, name = ''; name !== 'IEND' && at + FRAME_BYTES <= png.length;) {
    const end = at + FRAME_BYTES + png.readUInt32BE(at);
    name = png.toString('latin1', at + 4, at + 8);
    if (KEPT.has(name)) length += png.copy(stripped, length, at, end);
    at = end;
  }
  return stripped.subarray(0, length);
}
