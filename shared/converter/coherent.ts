/**
 * The frequency nearest to `wantedHz` with a whole number of cycles in the record, and that prime
 * to its length, so that every sample falls on another phase (IEEE 1241).
 */
export function coherentFrequencyHz(wantedHz: number, rateHz: number, samples: number): number {
  const wanted = (wantedHz / rateHz) * samples;
  let [below, above] = [Math.floor(wanted), Math.floor(wanted) + 1];
  while (below > 0 && commonFactor(below, samples) > 1) below--;
  while (commonFactor(above, samples) > 1) above++;
  const cycles = below > 0 && wanted - below <= above - wanted ? below : above;
  return (cycles * rateHz) / samples;
}

function commonFactor(a: number, b: number): number {
  return b === 0 ? a : commonFactor(b, a % b);
}
