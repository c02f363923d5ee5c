# chipbench run examples/spike-cs.plan.yaml --port virtual --die A1
format: 1
title: spike-cs bring-up
description: Registers, the stream, and detection and recovery of the spikes that it recorded.
chip: spike-cs
steps:
  - run: reg test
    onFail: stop
  - id: stream
    run: neural record
    with: { seconds: 3, out: signal.edf }
    limits: { lostWindows: 0 }
    onFail: stop
  - id: spikes
    run: neural spikes signal.edf
    limits: { spikes: '>= 1' }
  - id: encoder
    run: neural playback signal.edf
    limits:
      mismatchedWords: 0
      recoveryErrorPercent: '<= 1' # Published
      effectiveCompressionRatio: '>= 2' # Its least factor
cleanup:
  - set: { detector.factor: 32 }
