# chipbench run examples/mcs16.plan.yaml --port virtual --die A1
# The signal played back is the chip's own reconstruction, which checks the logic and flatters the
# SNR. Name a recording of your own to judge that; the paper has 21.8 and 13.72 dB for its own.
format: 1
title: mcs16 bring-up
description: Registers, the stream, and the sums at both published compressions.
chip: mcs16
steps:
  - run: reg test
    onFail: stop
  - id: stream
    run: neural record
    with: { seconds: 3, out: signal.edf }
    limits: { lostWindows: 0 }
    onFail: stop
  - id: four
    title: Four sums an instant
    run: neural playback signal.edf --measurements 4
    limits:
      mismatchedWords: 0
      effectiveCompressionRatio: '>= 3.2' # Published as 16 / M = 4
  - id: one
    title: One sum an instant
    run: neural playback signal.edf --measurements 1
    limits:
      mismatchedWords: 0
      effectiveCompressionRatio: '>= 12.8' # Published as 16
cleanup:
  - set: { sum.measurements: 4 }
