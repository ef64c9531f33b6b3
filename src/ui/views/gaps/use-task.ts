import { useEffect, useState } from 'react';
import { isAbort, messageOf } from '../../../common/errors.ts';
import type { TaskOutput } from '../../../experiment/tasks.ts';
import type { Table } from '../../../table/table.ts';
import { inspector } from '../../state/pools.ts';

/** A worker's answer about a table: null while it works, or the reason why it failed. */
export function useTableTask<Name extends 'gapPatterns' | 'littleTest'>(
  name: Name,
  table: Table,
): TaskOutput<Name> | string | null {
  const [answer, setAnswer] = useState<{ table: Table; value: TaskOutput<Name> | string }>();
  useEffect(() => {
    const stopper = new AbortController();
    inspector.execute<'gapPatterns' | 'littleTest'>(name, table, { signal: stopper.signal }).then(
      (value) => setAnswer({ table, value: value as TaskOutput<Name> }),
      (error: unknown) => isAbort(error) || setAnswer({ table, value: messageOf(error) }),
    );
    return () => stopper.abort();
  }, [name, table]);
  return answer?.table === table ? answer.value : null;
}
