// A run's traces, analysed again at every change of the form.
import { Minus, MoveHorizontal, Plus, Save } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { LineFigure } from '@shared/contract/figure';
import type { StoredRun } from '@shared/contract/run';
import { prepareTraces, type NoiseOptions } from '@shared/pll/phaseNoise/analyse';
import {
  noiseFindings,
  type RestoredTraces,
  type SettledOptions,
} from '@shared/pll/phaseNoise/findings';
import { rangeOf, type Band } from '@shared/pll/phaseNoise/integrate';
import { MOST_BANDS } from '@shared/pll/phaseNoise/typed';
import { Button } from '../../controls/Button';
import { Warnings } from '../../controls/layout';
import { FigureGrid, RunButton } from '../../controls/ProcedurePane';
import { MetricTiles, ReportButtons, SourceBadge, StatusBadge } from '../../controls/RunParts';
import { FigurePlot } from '../../plots/FigurePlot';
import type { SpanEditor } from '../../plots/spanHandles';
import { messageOf } from '../../state/notices';
import { showRun, useForm } from '../../state/workspace';
import { bandFields, NOISE_FORM, optionsOfForm, setBands, sourceFields } from './noiseForm';

const UNSHOWN_METRICS = ['integratedNoiseDbc', 'carrierHz'];

interface NoisePaneProps extends RestoredTraces {
  stored: StoredRun;
}

export function NoisePane({
  stored,
  traces,
  options: storedOptions,
}: NoisePaneProps): ReactElement {
  const { run } = stored;
  const { options, mistake } = useFormOptions(stored, storedOptions);
  const { carrierHz, divider, spurs, spurThresholdDb } = options;
  const prepared = useMemo(
    () => prepareTraces(traces, { carrierHz, divider, spurs, spurThresholdDb }),
    [traces, carrierHz, divider, spurs, spurThresholdDb],
  );
  const findings = useMemo(() => noiseFindings(prepared, options), [prepared, options]);
  // What was said of the file or the bench holds whatever the options.
  const lasting = useMemo(() => {
    const { warnings } = noiseFindings(prepareTraces(traces, storedOptions), storedOptions);
    return run.warnings.filter((warning) => !warnings.includes(warning));
  }, [run, traces, storedOptions]);

  const settled = findings.details.options as SettledOptions;
  const bands: Band[] = settled.bands;
  const isStored = keyOf(settled) === keyOf(storedOptions);
  const range = rangeOf(traces[0]);
  const spanEditor: SpanEditor = {
    noun: 'Band',
    limits: [range.fromHz, range.toHz],
    onChange: (span, [fromHz, toHz]) => setBands(bands.with(span, { fromHz, toHz })),
  };
  const [plot, ...tables] = findings.figures;
  const simulated = run.source === 'simulated';
  return (
    <>
      <header className="row wrapping">
        {isStored ? (
          <StatusBadge status={run.outcome} />
        ) : (
          <span className="badge">not stored</span>
        )}
        <SourceBadge source={run.source} />
        <BandButtons bands={bands} range={range} />
        <div className="spacer" />
        {isStored && <Button onClick={() => showRun(run.id)}>Show the run</Button>}
        {isStored ? (
          <ReportButtons id={run.id} />
        ) : (
          <RunButton
            procedure={NOISE_FORM}
            icon={Save}
            disabled={mistake !== undefined}
            parameters={{ ...sourceFields(run, stored.paths.traces), ...bandFields(bands) }}
            onDone={() => setBands(bands)}
          >
            Store as a run
          </RunButton>
        )}
      </header>
      <Warnings
        messages={[
          mistake,
          findings.problem?.message,
          ...(isStored ? run.failures : []),
          ...lasting,
          ...findings.warnings,
        ]}
      />
      <MetricTiles
        run={findings}
        names={Object.keys(findings.metrics).filter((name) => !UNSHOWN_METRICS.includes(name))}
      />
      <FigurePlot
        figure={plot as LineFigure}
        spanEditor={spanEditor}
        simulated={simulated}
        height={400}
      />
      <FigureGrid figures={tables} simulated={simulated} />
    </>
  );
}

/** While a field is half typed, the last options that made sense stay in force. */
function useFormOptions(
  { run }: StoredRun,
  storedOptions: NoiseOptions,
): { options: NoiseOptions; mistake?: string } {
  const form = useForm(NOISE_FORM);
  const read = useMemo(() => {
    try {
      return { options: optionsOfForm(form, run, storedOptions.mask) };
    } catch (error) {
      return { mistake: messageOf(error) };
    }
  }, [form, run, storedOptions]);
  const [lastGood, setLastGood] = useState(storedOptions);
  if (read.options && read.options !== lastGood) setLastGood(read.options);
  return { options: read.options ?? lastGood, mistake: read.mistake };
}

/** To the digits that the form keeps. */
function keyOf({
  bands,
  carrierHz,
  divider,
  spurs,
  spurThresholdDb,
  mask,
  powerW,
}: SettledOptions): string {
  return JSON.stringify([
    bandFields(bands),
    carrierHz,
    divider,
    spurs,
    spurThresholdDb,
    mask,
    powerW,
  ]);
}

function BandButtons({ bands, range }: { bands: Band[]; range: Band }): ReactElement {
  const at = (share: number): number =>
    Number((range.fromHz * (range.toHz / range.fromHz) ** share).toPrecision(3));
  // Each new one starts a little further on, so that none hides another's handles.
  const start = 0.2 + 0.07 * bands.length;
  return (
    <div className="row tight" role="group" aria-label="Bands">
      <Button
        icon={Plus}
        disabled={bands.length >= MOST_BANDS}
        onClick={() => setBands([...bands, { fromHz: at(start), toHz: at(start + 0.25) }])}
      >
        Add a band
      </Button>
      <Button
        icon={Minus}
        label="Remove the last band"
        disabled={bands.length === 1}
        onClick={() => setBands(bands.slice(0, -1))}
      />
      <Button
        icon={MoveHorizontal}
        label="Integrate the whole trace"
        onClick={() => setBands(bands.with(0, range))}
      />
    </div>
  );
}
