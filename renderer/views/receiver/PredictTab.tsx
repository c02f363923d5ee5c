import { Sigma, WandSparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import type { EyePreview } from '@shared/contract/serdesDetails';
import { FRONT_END_CODES } from '@shared/serdes/frontEnd';
import { formatQuantity } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Empty, Group, Warnings, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { FigureGrid, ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { Slider } from '../../controls/Slider';
import { engine } from '../../host/host';
import { useLatestAnswer } from '../../state/useRemote';
import { fillForm, useForm, useWorkspace, type FormValues } from '../../state/workspace';
import { ChannelFields, useChannel } from './VirtualReceiver';

const PROCEDURE = 'serdes.predict';
const CODES = [
  { name: 'ctleR', role: 'ctleResistor', label: 'CTLE R' },
  { name: 'ctleC', role: 'ctleCapacitor', label: 'CTLE C' },
  { name: 'ctxcLeft', role: 'leftGain', label: 'CTXC left' },
  { name: 'ctxcRight', role: 'rightGain', label: 'CTXC right' },
] as const;
const UNPINNED = Object.fromEntries(CODES.map(({ name }) => [name, '']));
const NO_CHANNEL = { file: '', fext: '', path: '' };

export function PredictTab(): ReactElement {
  const form = useForm(PROCEDURE);
  const channel = useChannel();
  const source = form.pulse ? { ...NO_CHANNEL, ...UNPINNED } : channel;
  const parameters = { ...form, ...source, board: '' };
  const key = JSON.stringify(parameters);
  const {
    value: preview,
    error,
    isStale,
  } = useLatestAnswer(key, () => engine.previewEye(parameters));
  const shown = useShown(PROCEDURE);
  const predictedKey = useWorkspace((workspace) => workspace.predictedKey);

  const side = (
    <>
      <Group title="Link">
        {!form.pulse && <ChannelFields />}
        <ParameterFields
          procedure={PROCEDURE}
          names={['pulse', 'rate', 'cancel']}
          placeholders={{ pulse: 'or a CSV, in place of the channel' }}
        />
        <RunButton
          procedure={PROCEDURE}
          icon={Sigma}
          parameters={parameters}
          onDone={() => useWorkspace.setState({ predictedKey: key })}
        >
          Run the studies
        </RunButton>
      </Group>
      {preview && <Sliders preview={preview} form={form} />}
      <Group title="More">
        <ParameterFields
          procedure={PROCEDURE}
          names={[
            'aggressors',
            'ber',
            'sensitivity',
            ...(form.pulse ? [] : ['lane', 'swing', 'frontEnd']),
          ]}
        />
      </Group>
    </>
  );
  return (
    <Workbench side={side}>
      {shown?.stored && predictedKey === key ? (
        <ProcedurePane {...shown} />
      ) : preview ? (
        <Preview preview={preview} isStale={isStale} />
      ) : error ? (
        <Warnings messages={[error]} />
      ) : (
        <Empty
          icon={Sigma}
          title="Predicting the eye"
          text="The front end is being tuned for this channel."
        />
      )}
    </Workbench>
  );
}

function Preview({ preview, isStale }: { preview: EyePreview; isStale: boolean }): ReactElement {
  const { marginMv, widthUi, figures, warnings } = preview;
  return (
    <>
      <Warnings messages={warnings} />
      <dl className="tiles" aria-busy={isStale}>
        <div data-metric="eyeMarginMv">
          <dt>Predicted eye margin, one-sided</dt>
          <dd>{formatQuantity(marginMv, 'mV')}</dd>
        </div>
        {widthUi !== undefined && (
          <div data-metric="eyeWidthUi">
            <dt>Predicted eye width</dt>
            <dd>{formatQuantity(widthUi, 'UI')}</dd>
          </div>
        )}
      </dl>
      <FigureGrid figures={figures} simulated hasLead />
    </>
  );
}

function Sliders({
  preview: { codes, assumed },
  form,
}: {
  preview: EyePreview;
  form: FormValues;
}): ReactElement {
  // Moving any slider pins the tuned codes, since tuning anew would take too long to follow it.
  const pinned = Object.fromEntries(
    codes ? CODES.map(({ name, role }) => [name, form[name] || `${codes[role]}`]) : [],
  );
  const slider = (
    name: string,
    label: string,
    otherwise: number,
    highest: number,
    unit = '',
  ): ReactElement => {
    // What the form holds is newer than the preview, unless it was typed in another unit.
    const isOwn = new RegExp(`^[\\d.]+${unit}$`).test(form[name] ?? '');
    const value = isOwn ? parseFloat(form[name]) : Number(otherwise.toPrecision(3));
    return (
      <Slider
        key={name}
        label={label}
        value={value}
        highest={highest}
        step={unit ? 0.1 : 1}
        text={`${value} ${unit}`}
        onChange={(moved) => fillForm(PROCEDURE, { ...pinned, [name]: `${moved}${unit}` })}
      />
    );
  };
  return (
    <Group title="Try settings">
      {codes &&
        CODES.map(({ name, role, label }) =>
          slider(name, label, codes[role], FRONT_END_CODES[role]),
        )}
      {slider('dfeTaps', 'DFE taps', assumed.dfeTaps, 16)}
      {slider('dfxcTaps', 'DFXC taps', assumed.dfxcTaps, 16)}
      {slider('noise', 'Noise', 1e3 * assumed.noiseV, 15, 'mV')}
      {slider('jitter', 'Jitter', 1e12 * assumed.jitterS, 10, 'ps')}
      {codes && (
        <Button
          icon={WandSparkles}
          disabled={CODES.every(({ name }) => !form[name])}
          onClick={() => fillForm(PROCEDURE, UNPINNED)}
        >
          Tune the codes again
        </Button>
      )}
    </Group>
  );
}
