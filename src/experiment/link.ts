import { deflateSync, strFromU8, strToU8 } from 'fflate';
import { fromBase64, toBase64 } from '../common/base64.ts';
import { LacunaError } from '../common/errors.ts';
import { inflateWithin } from '../common/inflate.ts';
import { megabytes } from '../table/limits.ts';
import {
  FORMAT_VERSION,
  parseExperiment,
  refuseNewerFormat,
  type Experiment,
} from './experiment.ts';
import { fingerprint } from './fingerprint.ts';

const ROUTE = '#/studio/v';
const CHECK_LENGTH = 6;
const MAX_INFLATED_BYTES = 5 * 2 ** 20;

function checkOf(payload: string): string {
  return fingerprint(strToU8(payload)).slice(0, CHECK_LENGTH);
}

/** `#/studio/v1/<deflated JSON in base 64>.<check>`. A fragment never reaches a server. */
export function encodeLink(experiment: Experiment): string {
  const payload = toBase64(deflateSync(strToU8(JSON.stringify(experiment)), { level: 9 }));
  return `${ROUTE}${FORMAT_VERSION}/${payload}.${checkOf(payload)}`;
}

export function isLink(text: string): boolean {
  return text.includes(ROUTE);
}

function damaged(): LacunaError {
  return new LacunaError('This link is cut off or damaged. Copy the whole of it again.');
}

function unpack(part: string): Uint8Array {
  let bytes: Uint8Array | null;
  try {
    bytes = inflateWithin(fromBase64(part), MAX_INFLATED_BYTES);
  } catch {
    throw damaged();
  }
  if (bytes) return bytes;
  throw new LacunaError(
    `This link unpacks to more than the limit of ${megabytes(MAX_INFLATED_BYTES)}.`,
  );
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(strFromU8(bytes));
  } catch {
    throw damaged();
  }
}

/** Takes a whole URL, or just its fragment. */
export function decodeLink(link: string): Experiment {
  const [, version, rest = ''] = /#\/studio\/v(\d+)\/(.*)/s.exec(link.trim()) ?? [];
  refuseNewerFormat('This link', Number(version ?? 0));
  const payload = rest.slice(0, -CHECK_LENGTH - 1);
  if (rest !== `${payload}.${checkOf(payload)}`) throw damaged();
  return parseExperiment(parseJson(unpack(payload)));
}
