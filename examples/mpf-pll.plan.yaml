# chipbench run examples/mpf-pll.plan.yaml --port virtual --die A1
# The thesis gives one typical figure each. It stands in the comment; the margins are ours.
format: 1
title: mpf-pll bring-up
description: Registers, lock, jitter and jitter transfer, and the bandwidth against the pump current.
chip: mpf-pll
steps:
  - run: reg test
    onFail: stop
  - prompt: Are the reference, the analyser and the RF generator cabled to the board?
    onFail: stop
  - id: lock
    run: pll lock --detectors 4
    limits: { vcoGainGhzPerV: 30..42 } # 36 GHz/V
    onFail: stop
  - id: jitter
    run: pll phase-noise
    with: { from: 10k, to: 100M, power: 7 mW }
    limits:
      rmsJitterPs: '<= 0.8 ps' # 0.75 ps
      figureOfMeritDb: '<= -233.5 dB' # −234.05 dB
  - id: transfer
    run: pll transfer
    limits:
      bandwidthOfReference: '>= 0.85' # 0.92
      peakingDb: '<= 3 dB' # 2.5 dB
  - id: current
    title: Bandwidth against pump current
    sweep: { cp.current: 20..80 uA:20 uA }
    with: { measure: pll transfer --step 50M, metric: bandwidthHz }
cleanup:
  - title: Open the loop
    set: { 'pd.enable*': 0, assist.connect: 0 }
