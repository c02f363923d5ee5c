# chipbench run examples/cht16.plan.yaml --port virtual --die A1
# The papers give one typical figure each. It stands in the comment; the margins are ours.
format: 1
title: cht16 bring-up
description: Registers, compression, converter, amplifier, power and radio.
chip: cht16
steps:
  - run: reg test
    onFail: stop
  - prompt: Are the generator, the supply, the source meter and the oscilloscope cabled to the board?
    onFail: stop

  - set: { 'ch*.mode': raw, 'ch*.bias': 600 nA }
    title: Raw mode, full bandwidth
  - id: raw
    run: neural record
    with: { seconds: 2, out: raw.edf } # Needs 4.06 Mbaud.
    limits: { lostWindows: 0 }
  # The published SNR of 23 dB is that of other signals, so it is no limit here.
  - id: compression
    run: neural playback raw.edf
    limits:
      mismatchedWords: 0
      effectiveCompressionRatio: '>= 5'

  - id: adc
    run: adc spectrum
    limits:
      enobFullScale: '>= 8.7' # 9.2
      sfdrDb: '>= 60 dB' # 70 dB
  - id: linearity
    run: adc linearity
    limits: { maxInlLsb: '<= 2' } # None is published.
  - id: channel
    title: Whole channel
    run: adc spectrum --input amplifier
    limits: { enob: '>= 7.6' } # 8.1

  - id: response
    run: amplifier response
    with: { from: 1 Hz, perDecade: 3 } # Start at 20 mHz to find the 0.05 Hz corner, in 4 minutes.
    limits:
      gainDb: 39.6..40.6 dB # 40.1 dB
      lowCornerHz: '<= 1 Hz'
      highCornerHz: 9..11 kHz # 10 kHz
  - id: noise
    run: amplifier noise
    with: { seconds: 4, from: 4 Hz }
    limits:
      noiseV: '<= 3.5 uV' # 3.1 µV from 1 Hz
      nef: '<= 1.1' # 0.97
  - id: rejection
    run: amplifier rejection
    limits: { cmrrDb: '>= 53 dB' } # 56 dB

  - id: current
    run: power modes
    limits:
      compressorW: '<= 2.2 uW' # 1.83 µW a channel
      energyPerBitJ: '<= 12 pJ' # 10.3 pJ
  - id: regulator
    run: power regulator
    limits:
      lineRegulationMvPerV: '<= 45' # 37.5 mV/V
      loadRegulationMvPerMa: '<= 2.5' # 2.04 mV/mA
  - id: link
    run: power link
    limits: { rectifierPercent: '>= 65' } # 71 %
  - id: radio
    run: radio pulse
    limits:
      pulseWidthS: 1.5..2.1 ns # 1.8 ns
      maskMarginDb: '>= 0 dB'
cleanup:
  - title: Back to compressed mode
    set: { 'ch*.mode': cht, 'ch*.bias': 480 nA, test.input: electrodes, radio.enable: 0 }
