import type { ReactElement } from 'react';
import { indices } from '@shared/math/arrays';

const LANES_A_PAGE = 16;

export function lanesFrom(first: number, channelCount: number): number[][] {
  return indices(channelCount)
    .slice(first, first + LANES_A_PAGE)
    .map((channel) => [channel]);
}

interface ChannelPagesProps {
  channelCount: number;
  first: number;
  onChange: (first: number) => void;
}

export function ChannelPages({
  channelCount,
  first,
  onChange,
}: ChannelPagesProps): ReactElement | null {
  if (channelCount <= LANES_A_PAGE) return null;
  return (
    <select
      aria-label="Channels shown"
      value={first}
      onChange={({ target }) => onChange(Number(target.value))}
    >
      {indices(Math.ceil(channelCount / LANES_A_PAGE)).map((page) => (
        <option key={page} value={page * LANES_A_PAGE}>
          {`Channels ${page * LANES_A_PAGE + 1} to ${Math.min(channelCount, (page + 1) * LANES_A_PAGE)}`}
        </option>
      ))}
    </select>
  );
}
