import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { COLUMN_TYPES, ROLES } from '../table.ts';

export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'macintosh',
  'shift_jis',
  'gb18030',
  'euc-kr',
] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const SEPARATORS = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'bar' } as const;

/** Each is also matched in upper and in lower case. A blank cell is always a gap. */
export const DEFAULT_GAP_TOKENS = ['NA', 'N/A', 'NaN', 'Null', '#N/A', '<NA>', '?', '.'];

const texts = z.array(z.string());

/** What a user may say about one column. Whatever is left out is inferred. */
export const columnSettingsSchema = z.strictObject({
  type: z.enum(COLUMN_TYPES).optional(),
  role: z.enum(ROLES).optional(),
  /** The categories, from lowest to highest. */
  levels: texts.max(LIMITS.categories).optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  /** Further cell texts that are gaps in this column. */
  gaps: texts.optional(),
  /** Cell texts that are real values here, even if they usually mark a gap. */
  keep: texts.optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['ymd', 'dmy', 'mdy']).optional(),
});
export type ColumnSettings = z.infer<typeof columnSettingsSchema>;

/** What a user may say about a file. Whatever is left out is detected. */
export const readSettingsSchema = z.strictObject({
  sheet: z.string().optional(),
  encoding: z.enum(ENCODINGS).optional(),
  separator: z
    .string()
    .regex(/^[^"\r\n\uFEFF]$/, 'must be one character')
    .optional(),
  /** From 1; 0 says that there is no header. */
  headerRow: z.int().min(0).optional(),
  gapTokens: texts.optional(),
  /** Adds a row of gaps for each time that a regular series skips. */
  insertTimes: z.boolean().optional(),
  // A list, not a map, so that a column may be called __proto__.
  columns: z.array(columnSettingsSchema.extend({ name: z.string() })).optional(),
});
export type ReadSettings = z.infer<typeof readSettingsSchema>;
