# The controls are those of Park, "Compressed Sensing ICs for Bio-Sensor Applications", 3.1. The
# report gives no addresses, polynomials or front end: these are ours.
format: 1
chip: spike-cs
title: Spike-gated compressed sensing
description: One channel at 20 kS/s, of which only the spikes are kept, compressed by as much as their number allows.
driver: spike
constants:
  channels: 1
  sampleRateHz: 20000
  # Of the virtual front end. Assumed, as is usual for action potentials.
  highPassHz: 300

registers:
  - name: board.scratch
    address: 0x0000
    fields:
      - name: board.scratch
        bits: '31:0'
        description: Holds any value and does nothing. For testing the link.

  - name: board.control
    address: 0x0004
    fields:
      - name: board.clear_count
        bits: 0
        access: self-clearing
        role: clearSampleCount
        description: Write 1 to set board.sample_count to zero.

  - name: board.sample_count
    address: 0x0008
    fields:
      - name: board.sample_count
        bits: '31:0'
        access: ro
        role: sampleCount
        description: Conversions of the ADC since the count was cleared.

  - name: board.status
    address: 0x000C
    fields:
      - name: ch{n}.clipped
        repeat: { index: n, count: 1, stride: 1 }
        bits: 0
        access: w1c
        role: channel{n}.clipped
        description: The ADC reached a rail, which sums alone would not show. Write 1 to clear.

  - name: detector.control
    address: 0x0100
    fields:
      - name: detector.factor
        bits: '7:0'
        minimum: 1
        reset: 32
        role: thresholdFactor
        description: C. The threshold is C times the mean of ψ over a stream's first 1024 samples.

  - name: detector.threshold
    address: 0x0104
    fields:
      - name: detector.threshold
        bits: '31:0'
        access: ro
        signed: true
        role: threshold
        description: The threshold that the detector set itself in the last stream, in codes squared.

  - name: sensing.seed
    address: 0x0108
    fields:
      - name: sensing.seed
        bits: '15:0'
        minimum: 1
        reset: 0xB5C9
        role: seed
        description: State of the 16-bit LFSR at the start of each window, which decides Φ.
