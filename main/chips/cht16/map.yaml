# The controls are those of Uran et al., "A 16-Channel Neural Recording System-on-Chip with CHT
# Feature Extraction Processor in 65nm CMOS". The paper gives no addresses or codes: these are ours.
format: 1
chip: cht16
title: 16-channel Compressed Hadamard Transform SoC
description: Sixteen 10-bit channels at 20 kS/s, each sent raw or as 8 of 64 Hadamard coefficients.
driver: cht
constants:
  channels: 16
  sampleRateHz: 20000
  radioCarrierHz: 6e9
  # What instruments may apply. The paper gives no ratings: these are ours.
  maximumCoreV: 1.2
  maximumCoreA: 1e-3
  maximumRectifiedV: 2
  maximumRegulatorA: 10e-3
  maximumLoadA: 2e-3
  maximumCoilDriverV: 3.6
  maximumCoilDriverA: 20e-3
  # Uran, "Resource Trade-Offs in Circuits and Systems", 2.2.
  adcRangeV: 0.53
  highPassHz: 0.05
  supplyV: 1
  # No ratings are published. These keep the pins within the 1 V supply, and that within 10 %.
  maximumInputV: 0.5
  maximumRippleV: 0.1
  # The board's attenuator before the amplifiers.
  testDivider: 100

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
      # Codes of zero give the paper's pulses (IV-A); the other values are ours.
      - name: stimulator.enable
        bits: 8
        enum: { 'off': 0, 'on': 1 }
        role: stimulator.enable
        description: Pulse the board's stimulus output, and its trigger input with it, while a live stream runs.
      - name: stimulator.rate
        bits: '13:12'
        unit: Hz
        table: [1, 2, 4, 0.5]
        role: stimulator.rate
        description: Pulses a second. The first comes half a period after the stream starts.
      - name: stimulator.width
        bits: '17:16'
        unit: s
        table: [0.1, 0.05, 0.01, 0.001]
        role: stimulator.width
        description: Length of each pulse.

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
        repeat: { index: n, count: 16, stride: 1 }
        bits: 0
        access: w1c
        role: channel{n}.clipped
        description: The ADC reached a rail, which coefficients alone would not show. Write 1 to clear.

  - name: board.test
    address: 0x0010
    fields:
      - name: test.input
        bits: '2:0'
        enum: { electrodes: 0, shorted: 1, differential: 2, common: 3, supply: 4, adc: 5 }
        role: testInput
        description: What the channels see. The last four bring in the function generator; adc goes past the amplifiers.
      - name: test.channel
        bits: '11:8'
        role: testChannel
        description: The channel that test.alone picks.
      - name: test.alone
        bits: 12
        role: testAlone
        description: Only one channel gets the generator, and the others are shorted.

  - name: board.power
    address: 0x0020
    fields:
      - name: power.route
        bits: '1:0'
        enum: { board: 0, core: 1, regulator: 2, link: 3 }
        role: power.route
        description: Which block the board's switches connect to the supply and the source meter. The board powers the rest.
      - name: radio.enable
        bits: 4
        enum: { 'off': 0, 'on': 1 }
        role: radio.enable
        description: Send the channels' data through the UWB transmitter, a pulse for each 1.

  - name: ch{n}.control
    address: 0x0100
    repeat: { index: n, count: 16, stride: 0x10 }
    fields:
      - name: ch{n}.mode
        bits: 0
        enum: { raw: 0, cht: 1 }
        reset: cht
        role: channel{n}.mode
        description: Send 64 samples a window, or 8 coefficients.
      # The ends of this range are published; the steps between them are ours.
      - name: ch{n}.gain
        bits: '5:4'
        unit: dB
        table: [30.8, 33.9, 37.0, 40.1]
        reset: 3
        role: channel{n}.gain
        description: Gain of the amplifier.
      - name: ch{n}.bias
        bits: '12:8'
        maximum: 19
        unit: A
        offset: 30e-9
        scale: 30e-9
        reset: 15
        role: channel{n}.bias
        description: Bias current of the amplifier. Each 30 nA gives 500 Hz of bandwidth.

  # At reset the LUT holds the eight slowest rows, which make a low-pass filter.
  - name: ch{n}.lut_low
    address: 0x0104
    repeat: { index: n, count: 16, stride: 0x10 }
    fields:
      - name: ch{n}.lut{k}
        repeat: { index: k, first: 0, count: 4, stride: 8 }
        bits: '5:0'
        reset: [0, 32, 48, 16]
        role: channel{n}.row{k}
        unit: by sequency
        table:
          &sequency [
            0,
            63,
            31,
            32,
            15,
            48,
            16,
            47,
            7,
            56,
            24,
            39,
            8,
            55,
            23,
            40,
            3,
            60,
            28,
            35,
            12,
            51,
            19,
            44,
            4,
            59,
            27,
            36,
            11,
            52,
            20,
            43,
            1,
            62,
            30,
            33,
            14,
            49,
            17,
            46,
            6,
            57,
            25,
            38,
            9,
            54,
            22,
            41,
            2,
            61,
            29,
            34,
            13,
            50,
            18,
            45,
            5,
            58,
            26,
            37,
            10,
            53,
            21,
            42,
          ]
        description: Natural index of the Hadamard row in slot {k}. A row's sequency is how often it changes sign.

  - name: ch{n}.lut_high
    address: 0x0108
    repeat: { index: n, count: 16, stride: 0x10 }
    fields:
      - name: ch{n}.lut{k}
        repeat: { index: k, first: 4, count: 4, stride: 8 }
        bits: '5:0'
        reset: [24, 56, 40, 8]
        role: channel{n}.row{k}
        unit: by sequency
        table: *sequency
        description: Natural index of the Hadamard row in slot {k}. A row's sequency is how often it changes sign.
