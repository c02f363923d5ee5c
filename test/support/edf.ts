// Builds EDF files straight from the specification, sharing no code with the product's writer.

export function buildEdf({
  signals,
  recordDurationS = 1,
  variant = 'EDF+C',
  lists,
  statedRecords,
  bytes = 2,
}) {
  const recordCount = lists?.length ?? signals[0].values.length / signals[0].perRecord;
  const all = lists ? [...signals, { label: 'EDF Annotations', perRecord: 60 }] : signals;
  const field = (value, width) => String(value).padEnd(width);
  const column = (width, valueOf) => all.map((signal) => field(valueOf(signal), width)).join('');
  const header = [
    field(bytes === 3 ? '\xffBIOSEMI' : 0, 8),
    field('X X X X', 80),
    field('Startdate X X X X', 80),
    '01.01.8500.00.00',
    field(256 * (all.length + 1), 8),
    field(lists ? variant : '', 44),
    field(statedRecords ?? recordCount, 8),
    field(recordDurationS, 8),
    field(all.length, 4),
    column(16, (signal) => signal.label),
    column(80, () => ''),
    column(8, (signal) => signal.unit ?? 'uV'),
    column(8, (signal) => signal.physical?.[0] ?? -32768),
    column(8, (signal) => signal.physical?.[1] ?? 32767),
    column(8, () => -32768),
    column(8, () => 32767),
    column(80, () => ''),
    column(8, (signal) => signal.perRecord),
    column(32, () => ''),
  ];
  const parts = [Buffer.from(header.join(''), 'latin1')];
  for (let record = 0; record < recordCount; record++) {
    for (const { perRecord, values } of all) {
      const part = Buffer.alloc(bytes * perRecord);
      if (!values) part.write(lists[record]);
      values?.slice(record * perRecord, (record + 1) * perRecord).forEach((value, index) => {
        part.writeIntLE(value, bytes * index, bytes);
      });
      parts.push(part);
    }
  }
  return Buffer.concat(parts);
}

export function sourceOf(bytes) {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Two slow tones and a fast one, as integers. */
export function tones(length, phase = 0) {
  return Array.from({ length }, (_, n) =>
    Math.round(
      900 * Math.sin(n / 23 + phase) + 400 * Math.sin(n / 7.3 + 2 * phase) + 30 * Math.sin(1.9 * n),
    ),
  );
}
