/** "1 gap", "1,200 gaps". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}

/** "a, b and c", or "a, b and 7 more" past `limit` items. */
export function listed(items: readonly (string | number)[], limit = 6): string {
  const shown = items.slice(0, limit).map(String);
  if (items.length > limit) shown.push(`${(items.length - limit).toLocaleString('en-US')} more`);
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** A user's text inside one of our messages: quoted, shortened, and free of control characters. */
export function quoted(text: string): string {
  const plain = text.replace(/\p{Cc}/gu, ' ');
  return `"${plain.length > 60 ? `${plain.slice(0, 30)}…${plain.slice(-29)}` : plain}"`;
}

export function percent(share: number, decimals = 0): string {
  return `${(100 * share).toFixed(decimals)}%`;
}
