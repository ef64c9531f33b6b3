import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

/** The first 128 bits of SHA-256. The browser's own hash is missing on pages served without TLS. */
export function fingerprint(bytes: Uint8Array): string {
  return bytesToHex(sha256(bytes)).slice(0, 32);
}
