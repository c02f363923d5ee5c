import { expect, test } from 'vitest';
import { indices } from '../math/arrays';
import { Random } from '../math/random';
import {
  formatLabels,
  formatTypedLabel,
  parseLabels,
  parseTypedLabel,
  seizuresIn,
} from './seizureLabels';

const WANTED = [
  { file: 'a.edf', startS: 90, endS: 120.5 },
  { file: 'b.edf', startS: 3600, endS: 3660 },
];

test.each([
  'file,start_s,end_s\na.edf,90,120.5\nb.edf,3600,3660',
  'Patient 1\r\n\r\nRecording;Onset (s);Offset (s)\r\na.edf;90;120,5\r\n;;\r\nb.edf;3600;3660\r\n',
  'ONSET\tDURATION\tFILENAME\n90\t30.5\ta.edf\n3600\t60\tb.edf',
  'file,start,end\na.edf,1:30,2:00.5\nc.edf,,\nb.edf,1:00:00,1:01:00',
  'file,start_ms,end_ms,note\n"a.edf",90000,120500,"left, frontal"\nb.edf,3.6e6,3.66e6,',
  'File Name: a.edf\nFile Start Time: 11:42:54\nNumber of Seizures in File: 1\nSeizure Start Time: 90 seconds\nSeizure End Time: 120.5 seconds\n\n' +
    'File Name: b.edf\nNumber of Seizures in File: 1\nSeizure 1 Start Time:  3600 seconds\nSeizure 1 End Time: 3660 seconds',
])('reads %j', (text) => {
  expect(parseLabels(text).seizures).toEqual(WANTED);
});

test.each([
  ['a.edf,90,120', /no line is a header/],
  ['file,start,end\na.edf,90,80', /line 2.*later end/],
  ['file,start,end\na.edf,90,5,120,5', /more cells/],
  ['file,start_sample,end_sample\na.edf,1,2', /in samples/],
  [
    'File Name: a.edf\nNumber of Seizures in File: 2\nSeizure Start Time: 1 seconds\nSeizure End Time: 2 seconds',
    /does not fit/,
  ],
])('refuses %j', (text, message) => {
  expect(() => parseLabels(text)).toThrow(message);
});

test('what is written reads back', () => {
  const random = new Random(1, 'labels');
  const labels = indices(50).map((at) => {
    const startS = Math.round(random.uniform(0, 1e6)) / 100;
    return {
      file: ['a-1=2.edf', 'x, "y".edf', '试样 µ.edf'][at % 3],
      startS,
      endS: Math.ceil(startS) + 1,
    };
  });
  expect(parseLabels(formatLabels(labels).slice(1)).seizures).toEqual(labels);
  expect(labels.map(formatTypedLabel).map(parseTypedLabel)).toEqual(labels);
});

test('an annotation without a duration needs one that ends it', () => {
  const annotations = [
    [10, 'SZ start'],
    [25, 'sz end'],
    [40, 'sz start'],
    [50, 'sz end'],
  ].map(([onsetS, text]) => ({ onsetS, durationS: 0, text }));
  expect(seizuresIn(annotations, ['sz start'], ['sz end'])).toEqual([
    { startS: 10, endS: 25 },
    { startS: 40, endS: 50 },
  ]);
  expect(() => seizuresIn(annotations, ['sz start'], [])).toThrow(/has no duration/);
});
