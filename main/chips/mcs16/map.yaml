# The controls are those of Shoaran et al., "A Novel Compressive Sensing Architecture for
# High-Density Biological Signal Recording". The paper gives no addresses, polynomials or ADC range,
# and its chip has no channel enables and one gain of the summing stage: these are ours.
format: 1
chip: mcs16
title: 16-channel multichannel compressive sensing
description: Sixteen channels at 4 kS/s, sent as M pseudo-random sums an instant through one 10-bit ADC.
driver: mcs
constants:
  channels: 16
  sampleRateHz: 4000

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
        description: Instants sampled since the count was cleared.

  - name: board.status
    address: 0x000C
    fields:
      - name: ch{n}.clipped
        repeat: { index: n, count: 16, stride: 1 }
        bits: 0
        access: w1c
        role: channel{n}.clipped
        description: The channel left its 8-bit range, which the sums alone would not show. Write 1 to clear.

  - name: sum.control
    address: 0x0100
    fields:
      - name: sum.measurements
        bits: '4:0'
        minimum: 1
        maximum: 16
        reset: 4
        role: measurements
        description: M, the sums at each instant. The published ADC converts 20 kS/s, which allows 5.
      - name: sum.gain
        bits: '9:8'
        unit: V/V
        table: [1, 0.5, 0.25, 0.125]
        reset: 1
        role: sumShift
        description: Gain of the summing stage. At 0.25 or less, no sum of 16 channels clips.

  - name: sum.seed_a
    address: 0x0104
    fields:
      - name: sum.seed_a
        bits: '15:0'
        minimum: 1
        reset: 0xB5C9
        role: seedA
        description: State of the 16-bit sequence generator at the start of each window.

  - name: sum.seed_b
    address: 0x0108
    fields:
      - name: sum.seed_b
        bits: '16:0'
        minimum: 1
        reset: 0x1D36A
        role: seedB
        description: State of the 17-bit sequence generator at the start of each window.

  - name: sum.channels
    address: 0x010C
    fields:
      - name: ch{n}.enabled
        repeat: { index: n, count: 16, stride: 1 }
        bits: 0
        reset: 1
        role: channel{n}.enabled
        description: The channel takes part in the sums. A dead electrode would spoil the others.
