import type { ReactElement } from 'react';
import { VirtualList } from '../../controls/VirtualList';
import { engine } from '../../host/host';
import { useRemote } from '../../state/useRemote';

export function WriteLog({ writeCount }: { writeCount: number }): ReactElement {
  const { value: records = [], error } = useRemote(
    'log',
    async () => (await engine.writeLog()).reverse(),
    writeCount,
  );
  return (
    <section className="card write-log">
      <header>
        <h2>Write log</h2>
        <span className="faint">
          {error ?? (records.length > 0 ? 'Newest first' : 'Nothing has been written yet')}
        </span>
      </header>
      <VirtualList label="Write log" items={records} rowHeight={22}>
        {({ time, port, origin, field, before, written, result, readBack }) => (
          <div className="log-row">
            <span className="faint">{new Date(time).toLocaleString('sv')}</span>
            <span className="mono clipped">{field}</span>
            <span
              className="mono clipped"
              title={`${before ?? '?'} → ${written}`}
            >{`${before ?? '?'} → ${written}`}</span>
            <span
              className={result === 'verified' || result === 'sent' ? 'faint' : 'differing clipped'}
            >
              {result === 'mismatch' ? `read ${readBack}` : result}
            </span>
            <span className="faint clipped">{`${origin}, on ${port}`}</span>
          </div>
        )}
      </VirtualList>
    </section>
  );
}
