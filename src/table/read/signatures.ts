const ZIP = 'PK\x03\x04';

const NOT_TEXT = [
  ['\x89PNG', 'a PNG picture'],
  ['\xff\xd8\xff', 'a JPEG picture'],
  ['GIF87a', 'a GIF picture'],
  ['GIF89a', 'a GIF picture'],
  ['%PDF-', 'a PDF document'],
  [ZIP, 'a zip archive'],
  ['\x1f\x8b', 'a gzip archive'],
  ['\xd0\xcf\x11\xe0', 'an old .xls workbook, or one with a password'],
];

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, ZIP);
}

/** What a file is, if its first bytes show that it is not text. */
export function binaryKind(bytes: Uint8Array): string | undefined {
  return NOT_TEXT.find(([signature]) => startsWith(bytes, signature))?.[1];
}
