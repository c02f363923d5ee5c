import { FileDown } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import type { Block, ReportDepth } from '@shared/contract/report';
import { count } from '@shared/text/phrases';
import { Button } from '../../controls/Button';
import { Warnings } from '../../controls/layout';
import { SourceBadge } from '../../controls/RunParts';
import { engine } from '../../host/host';
import { FigureView, Table } from '../../plots/FigureView';
import { saveAs } from '../../state/actions';
import { useLatestAnswer } from '../../state/useRemote';

const MOST_ROWS_SHOWN = 300;
const EXPORTS: [string, string, ReportDepth][] = [
  ['PDF', 'pdf', 'usual'],
  ['HTML', 'html', 'usual'],
  ['CSV', 'csv', 'usual'],
  ['JSON', 'json', 'usual'],
  ['Statistics', 'csv', 'summary'],
];

/** Several runs, as the first pages of their report would show them. */
export function Comparison({ ids }: { ids: string[] }): ReactElement {
  const {
    value: sections,
    error,
    isStale,
  } = useLatestAnswer(ids.join(), () => engine.compareRuns(ids));
  const save = (extension: string, depth: ReportDepth): Promise<void> =>
    saveAs(
      'Export a report',
      `${depth === 'summary' ? 'statistics' : 'report'}-of-${ids.length}-runs.${extension}`,
      (path) => engine.exportReport(ids, path, depth),
    );
  return (
    <article
      className="stage scrolling comparison"
      tabIndex={0}
      aria-label="Comparison"
      aria-busy={isStale}
    >
      <header className="row">
        <h2 className="run-title">{count(ids.length, 'run')} compared</h2>
        {isStale && <span className="faint">Reading…</span>}
        <div className="spacer" />
        <div className="row tight" role="group" aria-label="Export a report">
          {EXPORTS.map(([name, extension, depth]) => (
            <Button key={name} icon={FileDown} onClick={() => save(extension, depth)}>
              {name}
            </Button>
          ))}
        </div>
      </header>
      <Warnings messages={[error]} />
      {sections?.map(({ title, verdict, origin, simulated, blocks }, place) => (
        <Fragment key={place}>
          <section className={`run-verdict ${verdict.tone}`} aria-label={title}>
            <div className="row">
              <h2>{title}</h2>
              {simulated === 'all' && <SourceBadge source="simulated" />}
            </div>
            <p>
              <b>{verdict.word}</b> · {verdict.text} {simulated === 'some' && origin}
            </p>
          </section>
          {blocks.map((block, index) => (
            <BlockView
              key={`${index} ${'title' in block && block.title}`}
              block={block}
              simulated={simulated !== 'none'}
            />
          ))}
        </Fragment>
      ))}
    </article>
  );
}

function BlockView({ block, simulated }: { block: Block; simulated: boolean }): ReactElement {
  if (block.kind === 'notice') return <Warnings messages={[block.text]} />;
  if (block.kind === 'remark') return <p className="hint">{block.text}</p>;
  if (block.kind === 'plot') return <FigureView figure={block.figure} simulated={simulated} />;
  const { columns = [], rows } = block;
  const title =
    rows.length > MOST_ROWS_SHOWN
      ? `${block.title}: the first ${MOST_ROWS_SHOWN} of ${rows.length}; a report has all`
      : block.title;
  // A number stays with its sign and its unit.
  const shown = rows
    .slice(0, MOST_ROWS_SHOWN)
    .map((row) => row.map((cell) => cell.replace(/(?<=[\d≤≥]) /g, '\u00A0')));
  return <Table figure={{ kind: 'table', title, columns, rows: shown }} />;
}
