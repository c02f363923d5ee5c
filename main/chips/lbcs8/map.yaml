# The controls are those of Aprile, "Learning-Based Hardware Design for Data Acquisition Systems",
# 4.3 and 4.4. The thesis gives no addresses, no ADC range and no way to read a LUT: these are ours.
format: 1
chip: lbcs8
title: 8-channel adaptive learning-based subsampling
description: Eight 8-bit channels at 5 kS/s, each sent as those of 8 Hadamard coefficients that reach a threshold.
driver: lbcs
constants:
  channels: 8
  sampleRateHz: 5000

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
        description: Conversions of each ADC since the count was cleared.

  - name: board.status
    address: 0x000C
    fields:
      - name: ch{n}.clipped
        repeat: { index: n, count: 8, stride: 1 }
        bits: 0
        access: w1c
        role: channel{n}.clipped
        description: The ADC reached a rail, which coefficients alone would not show. Write 1 to clear.

  - name: lut.load
    address: 0x0010
    fields:
      - name: lut.row_idx
        bits: '5:0'
        access: wo
        description: The RowIDX pins, which carry the natural index of a Hadamard row.
      - name: lut.slot
        bits: '13:8'
        access: wo
        description: The entry to load, as 8 × channel + slot.
      - name: lut.pr_en
        bits: 16
        access: self-clearing
        description: Write 1 to hold Pr_en active for one clock, which loads the entry.

  - name: ch{n}.control
    address: 0x0100
    repeat: { index: n, count: 8, stride: 0x10 }
    fields:
      - name: ch{n}.threshold
        bits: '13:0'
        role: channel{n}.threshold
        description: A coefficient of smaller magnitude is not sent. At 0, all eight are.

  # At reset the LUT holds the eight slowest rows, which make a low-pass filter.
  - name: ch{n}.lut_low
    address: 0x0104
    repeat: { index: n, count: 8, stride: 0x10 }
    loadedThrough: { index: lut.slot, data: lut.row_idx, enable: lut.pr_en }
    fields:
      - name: ch{n}.lut{k}
        repeat: { index: k, first: 0, count: 4, stride: 8 }
        bits: '5:0'
        reset: [0, 32, 48, 16]
        role: channel{n}.row{k}
        description: Natural index of the Hadamard row in slot {k}. It is written through lut.row_idx.

  - name: ch{n}.lut_high
    address: 0x0108
    repeat: { index: n, count: 8, stride: 0x10 }
    loadedThrough: { index: lut.slot, data: lut.row_idx, enable: lut.pr_en }
    fields:
      - name: ch{n}.lut{k}
        repeat: { index: k, first: 4, count: 4, stride: 8 }
        bits: '5:0'
        reset: [24, 56, 40, 8]
        role: channel{n}.row{k}
        description: Natural index of the Hadamard row in slot {k}. It is written through lut.row_idx.
