// Each peripheral against a chip that knows only its pins.
import { expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { runBench, set, show, slaveOnBus, untilClear } from '../support/icarus';

const random = new Random(1, 'peripherals');
const randomBits = (length) => indices(length).map(() => (random.uniform() < 0.5 ? 0 : 1));
const numberOf = (bits) => parseInt(bits.join('') || '0', 2);

/** Motorola's modes: 0 and 3 sample as the clock rises, 1 and 2 as it falls. */
function spiChip(mode) {
  const [sampling, shifting] = [0, 3].includes(mode) ? ['pos', 'neg'] : ['neg', 'pos'];
  return `
    wire spi_select_n, spi_clock, spi_copi;
    reg spi_cipo;
    reg [63:0] reply;
    realtime sampled_at = 0, period, changed_at = 0;
    ${slaveOnBus('spi_master', ['spi_select_n', 'spi_clock', 'spi_copi', 'spi_cipo'])}
    task present; {spi_cipo, reply} <= #30 {reply, 1'b0}; endtask
    always @(spi_copi) changed_at = $realtime;
    always @(negedge spi_select_n) begin $write("idle %b: ", spi_clock); if (${mode % 2} == 0) present; end
    always @(${shifting}edge spi_clock) if (!spi_select_n) present;
    always @(${sampling}edge spi_clock) if (!spi_select_n) begin
      period = $realtime - sampled_at;
      sampled_at = $realtime;
      #1 $write("%b", $realtime - changed_at > 80 ? spi_copi : 1'bx);
    end
    always @(posedge spi_select_n) if (!rst) $display(" idle %b", spi_clock);`;
}
const spiReply = (bits) => `reply = 64'b${bits.join('').padEnd(64, '0')};`;
const spiTransfer = (word) => [
  set({ 'spi.transmit': word }),
  set({ 'spi.start': 1 }),
  untilClear('spi.busy'),
];

test.each([0, 1, 2, 3])('SPI mode %i, at any length and in either order', (mode) => {
  const cases = [1, 8, 13, 32].flatMap((length) =>
    [0, 1].map((order) => ({
      order,
      sent: randomBits(length),
      reply: randomBits(length),
      wordOf: (bits) => numberOf(order ? [...bits].reverse() : bits),
    })),
  );
  const lines = runBench(
    spiChip(mode),
    cases.map(({ order, sent, reply, wordOf }) => [
      set({
        'spi.mode': mode,
        'spi.order': order,
        'spi.last_bit': sent.length - 1,
        'spi.divider': 3 * order,
      }),
      spiReply(reply),
      spiTransfer(wordOf(sent)),
      show('spi.receive'),
    ]),
  );
  expect(lines).toEqual(
    cases.flatMap(({ sent, reply, wordOf }) => [
      `idle ${mode >> 1}: ${sent.join('')} idle ${mode >> 1}`,
      String(wordOf(reply)),
    ]),
  );
});

test('SPI holds its select over two words, keeps its rate, and flags a write during a transfer', () => {
  const setup = { 'spi.last_bit': 7, 'spi.divider': 4 };
  const lines = runBench(spiChip(0), [
    spiReply([...'0000000011000011']),
    set({ ...setup, 'spi.hold': 1 }),
    spiTransfer(0x9f),
    set({ 'spi.transmit': 0x01 }),
    set({ 'spi.start': 1 }),
    set({ 'spi.transmit': 0xff }),
    untilClear('spi.busy'),
    set(setup),
    show('spi.receive', 'spi.collided'),
    set({ 'spi.collided': 1 }),
    show('spi.collided'),
    '$display("%0.0f ns", period);',
  ]);
  expect(lines).toEqual(['idle 0: 1001111100000001 idle 0', '195', '1', '0', '800 ns']);
});

test.each([
  [1, 0],
  [45, 2],
  [128, 0],
  [300, 1],
])('a scan chain of %i cells is captured, read and updated', (length, divider) => {
  const [state, settings] = [randomBits(length), randomBits(length)];
  const literal = (bits) => [...bits].reverse().join('');
  const wordsOf = (bits) =>
    indices(4).map((word) => numberOf(bits.slice(32 * word, 32 * word + 32).reverse()));
  const starts = indices(Math.ceil(length / 128)).map((piece) => 128 * piece);
  const pins = ['scan_clock', 'scan_enable', 'scan_in', 'scan_out', 'scan_update'];
  const lines = runBench(
    `reg [${length - 1}:0] chain;
    wire scan_clock, scan_enable, scan_in, scan_update;
    wire #20 scan_out = chain[0];
    ${slaveOnBus('scan_master', pins)}
    always @(posedge scan_clock) chain <= scan_enable ? {scan_in, chain} >> 1 : ${length}'b${literal(state)};
    always @(scan_in, scan_enable, scan_update) #1 if (scan_clock) $display("changed with the clock high");
    always @(posedge scan_update) $display("updated %b, enable %b", chain, scan_enable);`,
    [
      starts.map((start) => [
        set({ 'scan.last_bit': Math.min(128, length - start) - 1, 'scan.divider': divider }),
        wordsOf(settings.slice(start)).map((word, at) => set({ [`scan.transmit${at}`]: word })),
        set({ 'scan.capture': Number(start === 0), 'scan.shift': 1 }),
        untilClear('scan.busy'),
        show(...indices(4).map((word) => `scan.receive${word}`)),
      ]),
      set({ 'scan.update': 1 }),
      untilClear('scan.busy'),
      show('scan.collided'),
    ],
  );
  expect(lines).toEqual([
    ...starts.flatMap((start) => wordsOf(state.slice(start)).map(String)),
    `updated ${literal(settings)}, enable 0`,
    '0',
  ]);
});

/** From the recurrence of x^order + x^tap + 1, and a random start. */
function prbsBits(order, tap, length) {
  const bits = [1, ...randomBits(order - 1)];
  while (bits.length < length) bits.push(bits.at(-order) ^ bits.at(-tap));
  return bits;
}

const LEAD_IN_BITS = 300;

/** Sends the lead-in, then counts over the rest, at 137 Mb/s. */
function checkBits(bits, setup) {
  const [locked, wasUnlocked, errors, checked] = runBench(
    `reg prbs_clock = 0, prbs_data = 0;
    reg [0:${bits.length - 1}] bits = {${bits.map((bit) => `1'b${bit}`).join(',\n')}};
    integer at = 0;
    task send(input integer count);
      repeat (count) begin
        prbs_data = bits[at]; at = at + 1;
        #3.65 prbs_clock = 1;
        #3.65 prbs_clock = 0;
      end
    endtask
    ${slaveOnBus('prbs_checker', ['prbs_clock', 'prbs_data'])}`,
    [
      set(setup),
      `send(${LEAD_IN_BITS}); #1000;`,
      set({ ...setup, 'prbs.run': 1 }),
      set({ 'prbs.clear': 1 }),
      `send(${bits.length - LEAD_IN_BITS}); #1000;`,
      set(setup),
      show('prbs.locked', 'prbs.was_unlocked', 'prbs.errors', 'prbs.bits_low'),
    ],
  ).map(Number);
  return { locked, wasUnlocked, errors, checked };
}

test.each([
  [7, 6, 0],
  [9, 5, 1],
  [11, 9, 2],
  [15, 14, 3],
  [23, 18, 4],
  [31, 28, 5],
])('the checker counts each wrong bit of PRBS%i once', (order, tap, pattern) => {
  const inverted = pattern % 2;
  const flips = new Set([500, 501, 502, 777, 777 + tap, 777 + order, 1900]);
  const bits = prbsBits(order, tap, LEAD_IN_BITS + 2000).map(
    (bit, at) => bit ^ inverted ^ Number(flips.has(at)),
  );
  expect(checkBits(bits, { 'prbs.pattern': pattern, 'prbs.inverted': inverted })).toEqual({
    locked: 1,
    wasUnlocked: 0,
    errors: flips.size,
    checked: 2000,
  });
});

test.each([
  ['zeros', new Array(1000).fill(0)],
  ['ones', new Array(1000).fill(1)],
  ['another pattern', prbsBits(9, 5, 1000)],
])('the checker does not lock to %s', (_, bits) => {
  expect(checkBits(bits, { 'prbs.pattern': 0 })).toEqual({
    locked: 0,
    wasUnlocked: 1,
    errors: 0,
    checked: 0,
  });
});

test('the checker reports a slipped bit, and locks again', () => {
  const bits = prbsBits(15, 14, 1500).filter((_, at) => at !== 700);
  expect(checkBits(bits, { 'prbs.pattern': 3 })).toMatchObject({ locked: 1, wasUnlocked: 1 });
});

test.each([0, 32.768e3, 12.5e6, 48e6, 312.5e6])('the counter measures %d Hz', (frequencyHz) => {
  // At 12.5 MHz, a microsecond is no whole number of clocks.
  const gateUs = 200;
  const halfPeriodNs = Number((0.5e9 / frequencyHz).toFixed(3));
  const [early, count] = runBench(
    `reg measured_clock = 0;
    ${frequencyHz ? `always #${halfPeriodNs} measured_clock = !measured_clock;` : ''}
    ${slaveOnBus('frequency_counter #(.CLOCK_HZ(12_500_000))', ['measured_clock'])}`,
    [
      set({ 'frequency.gate': gateUs }),
      set({ 'frequency.start': 1 }),
      '#100000;',
      show('frequency.count'),
      untilClear('frequency.busy'),
      show('frequency.count'),
    ],
  ).map(Number);
  expect(early).toBe(0);
  expect(Math.abs(count - (1000 * gateUs) / (2 * halfPeriodNs))).toBeLessThan(1);
});
