# chipbench run examples/lbcs8.plan.yaml --port virtual --die A1
# The signal played back is the chip's own reconstruction, which checks the logic and flatters the
# SNR. Name a recording of your own to judge that; the thesis has 30.4 dB for its own.
format: 1
title: lbcs8 bring-up
description: Registers, the stream, the encoder, and thresholds for a bit rate.
chip: lbcs8
steps:
  - run: reg test
    onFail: stop
  - id: stream
    run: neural record
    with: { seconds: 3, out: signal.edf }
    limits: { lostWindows: 0 }
    onFail: stop
  - id: encoder
    title: Encoder, no thresholds
    run: neural playback signal.edf
    limits:
      mismatchedWords: 0
      bitRateBps: '<= 75k'
  - id: thresholds
    title: Encoder, thresholds for 30 kb/s
    run: neural playback signal.edf --target-rate 30k
    limits:
      mismatchedWords: 0
      effectiveCompressionRatio: 8..64 # The thesis's range
cleanup:
  - set: { 'ch*.threshold': 0 }
