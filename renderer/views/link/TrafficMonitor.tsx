import { useEffect, useState, type ReactElement } from 'react';
import { metric, noMetric } from '@shared/contract/findings';
import { Warnings } from '../../controls/layout';
import { MetricTiles } from '../../controls/RunParts';
import { Segmented } from '../../controls/Segmented';
import { VirtualList } from '../../controls/VirtualList';
import { engine } from '../../host/host';
import { useEngineLink } from '../../state/bench';
import { useLatestAnswer } from '../../state/useRemote';

const REFRESH_INTERVAL_MS = 500;

export function TrafficMonitor(): ReactElement {
  const [tick, setTick] = useState(0);
  const [isHeld, setHeld] = useState(false);
  const [faultsOnly, setFaultsOnly] = useState(false);
  useEffect(() => {
    const timer = setInterval(() => isHeld || setTick((last) => last + 1), REFRESH_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [isHeld]);
  const { value: traffic } = useLatestAnswer(tick, () => engine.traffic());
  const { roundTrips = 0, retries = 0, damagedFrames = 0 } = traffic?.statistics ?? {};
  const lostWindows = useEngineLink(({ health }) => health?.lostWindows ?? 0);
  const time = (label: string, valueS: number | undefined): ReturnType<typeof metric> =>
    valueS === undefined ? noMetric(label, 's', 'no reply yet') : metric(label, valueS, 's');
  const metrics = {
    roundTrips: metric('Requests', roundTrips),
    retries: metric('Repeated', retries),
    damagedFrames: metric('Damaged frames', damagedFrames),
    lostWindows: metric('Lost windows', lostWindows),
    meanS: time('Round trip, mean', traffic?.roundTrips?.meanS),
    longestS: time('The longest', traffic?.roundTrips?.longestS),
  };
  const entries = (traffic?.entries ?? [])
    .filter(({ isFault }) => isFault || !faultsOnly)
    .reverse();
  return (
    <>
      <MetricTiles run={{ metrics }} />
      <Warnings messages={traffic?.hints ?? []} />
      <section className="card filling" aria-label="Traffic">
        <header>
          <h2>Traffic, newest first</h2>
          <span className="spacer" />
          <Segmented
            label="Shown"
            value={faultsOnly}
            options={[
              [false, 'All'],
              [true, 'Faults'],
            ]}
            onChange={setFaultsOnly}
          />
          <Segmented
            label="Updating"
            value={isHeld}
            options={[
              [false, 'Follow'],
              [true, 'Hold'],
            ]}
            onChange={setHeld}
          />
        </header>
        <VirtualList label="Frames" items={entries} rowHeight={24} keyOf={({ id }) => `${id}`}>
          {({ timeS, direction, text, isFault, bytes, head }) => (
            <div className={isFault ? 'traffic-row mono fault' : 'traffic-row mono'}>
              <span className="faint">{timeS.toFixed(3)} s</span>
              <span>{direction === 'sent' ? 'out' : 'in'}</span>
              <span className="clipped" title={text}>
                {text}
              </span>
              <span className="faint">{bytes} B</span>
              <span className="faint clipped" title={head}>
                {head}
              </span>
            </div>
          )}
        </VirtualList>
      </section>
    </>
  );
}
