export const FORMATS = ['csv', 'xlsx', 'zip', 'long'] as const;
export type Format = (typeof FORMATS)[number];
