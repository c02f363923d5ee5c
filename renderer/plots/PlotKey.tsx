import { useId, type ReactElement } from 'react';
import { KEY_SAMPLE, type KeyEntry, type Shape } from '@shared/figures/shapes';

export function PlotKey({ entries }: { entries: KeyEntry[] }): ReactElement {
  return (
    <ul className="plot-key" aria-label="Key">
      {entries.map(({ label, sample }, index) => (
        <li key={index} className="legend" title={label}>
          <svg width={KEY_SAMPLE.right} height={KEY_SAMPLE.bottom} aria-hidden>
            {sample.map((shape, order) => (
              <SampleShape key={order} {...shape} />
            ))}
          </svg>
          <span className="clipped">{label}</span>
        </li>
      ))}
    </ul>
  );
}

function SampleShape({
  path,
  fill = 'none',
  stroke,
  width,
  dash,
  opacity,
  clip,
}: Shape): ReactElement {
  const id = useId();
  return (
    <>
      {clip && (
        <clipPath id={id}>
          <path d={clip} />
        </clipPath>
      )}
      <path
        d={path}
        clipPath={clip && `url(#${id})`}
        style={{ fill, stroke, strokeWidth: width, strokeDasharray: dash?.join(' '), opacity }}
      />
    </>
  );
}
