/** Remarks on a method, where nothing went wrong. A run keeps them among its warnings. */
export const NOTES = {
  assumedAreas: 'Areas rest on assumed constants',
  nominalCurrent:
    'NEF and PEF take the nominal current of the bias register; give a measured one to replace it.',
  separatePasses:
    'Raw and reconstructed come from separate passes, so the SNR also counts any noise that differs between them.',
  twoWires: "On two wires, load regulation includes the leads' resistance.",
  researchTool:
    'This detector has been tested on generated events only. It is a research tool, not a medical device.',
};

/** A plan puts its step's title in front, and some notes go on with details. */
export function isNote(message: string): boolean {
  return Object.values(NOTES).some((note) => message.includes(note));
}
