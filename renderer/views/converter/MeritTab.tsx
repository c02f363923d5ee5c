import { Calculator } from 'lucide-react';
import type { ReactElement } from 'react';
import { AnalysisTab } from '../../controls/AnalysisTab';
import { Button } from '../../controls/Button';
import { ParameterPairs } from '../../controls/ParameterFields';
import { fillForm } from '../../state/workspace';

const PROCEDURE = 'amplifier.merit';
/** Uran, "Resource Trade-Offs in Circuits and Systems", table 2.1. */
const PUBLISHED = {
  noise: '3.1u',
  current: '650n',
  bandwidth: '10k',
  supply: '1',
  temperature: '298',
  power: '650n',
  enob: '8.1',
  sampleRate: '20k',
  area: '0.00656',
};

export function MeritTab(): ReactElement {
  return (
    <AnalysisTab
      group="Your figures"
      procedure={PROCEDURE}
      icon={Calculator}
      hasLead
      action="Work out the figures"
      text="Noise, current and bandwidth give NEF and PEF. Power, ENOB and sample rate give Walden's figure, and with the area, the energy-area figure."
    >
      <ParameterPairs procedure={PROCEDURE} />
      <Button onClick={() => fillForm(PROCEDURE, PUBLISHED)}>
        Fill in those of cht16&apos;s paper
      </Button>
    </AnalysisTab>
  );
}
