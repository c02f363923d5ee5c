// Locks a virtual PLL with progress, and asks its analyser who it is: node lock.cjs
const { ChipbenchError, connect } = require('chipbench');

async function main() {
  const board = await connect({ port: 'virtual', chip: 'mpf-pll' });
  try {
    for (const instrument of board.instruments) console.log(await instrument.query('*IDN?'));
    const { metrics } = await board.run(
      'pll.lock',
      {},
      { signal: AbortSignal.timeout(60_000), onProgress: ({ step }) => console.error(step) },
    );
    console.log(`Locked at DAC code ${metrics.dacCode.value}`);
  } finally {
    await board.close();
  }
}

main().catch((error) => {
  console.error(error instanceof ChipbenchError ? error.message : error);
  process.exitCode = 1;
});
