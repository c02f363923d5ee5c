# The controls are those of Aprile, "Learning-Based Hardware Design for Data Acquisition Systems",
# chapter 7. It gives no addresses, codes or step sizes in volts: these are ours.
format: 1
chip: rx8
title: 8-lane receiver with crosstalk cancellation
description: Eight single-ended lanes at 7 Gb/s, each with CTXC, CTLE, an 8-tap DFE and a 56-tap DFXC.
driver: receiver
constants:
  lanes: 8
  bitRateHz: 7e9

registers:
  - name: board.scratch
    address: 0x0000
    fields:
      - name: board.scratch
        bits: '31:0'
        description: Holds any value and does nothing. For testing the link.

  - name: board.clock
    address: 0x0004
    fields:
      - name: board.phase
        bits: '4:0'
        unit: UI
        scale: 0.03125
        role: phase
        description: Delay of the sampling clock, which all lanes share. It wraps round after one UI.

  - name: board.transmitters
    address: 0x0008
    fields:
      - name: board.tx{n}
        repeat: { index: n, count: 8, stride: 4 }
        bits: '1:0'
        maximum: 2
        enum: { 'off': 0, prbs7: 1, prbs11: 2 }
        reset: [prbs7, prbs7, prbs7, prbs11, prbs7, prbs7, prbs7, prbs7]
        role: transmitter{n}
        description: What is sent into lane {n}. An aggressor sends PRBS7, and the victim PRBS11.

  - name: lane{n}.ctxc
    address: 0x1000
    repeat: &lanes { index: n, count: 8, stride: 0x100 }
    fields:
      - name: lane{n}.gain
        bits: '3:0'
        reset: 15
        role: lane{n}.forwardGain
        description: Gain of the forward path, 3.9 dB × (code + 1) / 16.
      - name: lane{n}.ctxc_left
        bits: '11:8'
        role: lane{n}.leftGain
        description: Gain of the differentiator on the lane numbered one lower.
      - name: lane{n}.ctxc_right
        bits: '19:16'
        role: lane{n}.rightGain
        description: Gain of the differentiator on the lane numbered one higher.

  - name: lane{n}.ctle
    address: 0x1004
    repeat: *lanes
    fields:
      - name: lane{n}.ctle_r
        bits: '4:0'
        maximum: 16
        reset: 8
        role: lane{n}.ctleResistor
        description: Degeneration resistor. A higher code lowers the gain at DC, and so adds peaking.
      - name: lane{n}.ctle_c
        bits: '11:8'
        reset: 8
        role: lane{n}.ctleCapacitor
        description: Degeneration capacitor. A higher code starts the peaking lower.
      - name: lane{n}.ctle_negative_c
        bits: 16
        enum: { 'off': 0, 'on': 1 }
        role: lane{n}.ctleNegativeC
        description: Widens the band of both stages.

  - name: lane{n}.latches
    address: 0x1008
    repeat: *lanes
    fields:
      - name: lane{n}.data_trim
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0005
        role: lane{n}.dataTrim
        description: Cancels the offset of the data latch.
      - name: lane{n}.amp_trim
        bits: '14:8'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0005
        role: lane{n}.amplitudeTrim
        description: Cancels the offset of the amplitude latch.
      - name: lane{n}.amp_threshold
        bits: '23:16'
        signed: true
        minimum: -127
        unit: V
        scale: 0.002
        role: lane{n}.threshold
        description: The level at which the amplitude latch decides.

  - name: lane{n}.dfe_a
    address: 0x1010
    repeat: *lanes
    fields:
      - name: lane{n}.dfe1
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0018
        role: lane{n}.dfe1
        description: Cancels postcursor 1, with three cells in parallel.
      - name: lane{n}.dfe{k}
        repeat: { index: k, first: 2, count: 3, stride: 8 }
        bits: '14:8'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfe{k}
        description: Cancels postcursor {k}.

  - name: lane{n}.dfe_b
    address: 0x1014
    repeat: *lanes
    fields:
      - name: lane{n}.dfe{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfe{k}
        description: Cancels postcursor {k}.

  # dfxc1 is fed by the next lane up, and so on round: dfxc7 is fed by the next lane down.
  - name: lane{n}.dfxc1_a
    address: 0x1018
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc1_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc1.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 1) mod 8.

  - name: lane{n}.dfxc1_b
    address: 0x101C
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc1_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc1.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 1) mod 8.

  - name: lane{n}.dfxc2_a
    address: 0x1020
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc2_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc2.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 2) mod 8.

  - name: lane{n}.dfxc2_b
    address: 0x1024
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc2_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc2.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 2) mod 8.

  - name: lane{n}.dfxc3_a
    address: 0x1028
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc3_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc3.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 3) mod 8.

  - name: lane{n}.dfxc3_b
    address: 0x102C
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc3_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc3.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 3) mod 8.

  - name: lane{n}.dfxc4_a
    address: 0x1030
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc4_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc4.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 4) mod 8.

  - name: lane{n}.dfxc4_b
    address: 0x1034
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc4_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc4.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 4) mod 8.

  - name: lane{n}.dfxc5_a
    address: 0x1038
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc5_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc5.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 5) mod 8.

  - name: lane{n}.dfxc5_b
    address: 0x103C
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc5_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc5.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 5) mod 8.

  - name: lane{n}.dfxc6_a
    address: 0x1040
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc6_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc6.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 6) mod 8.

  - name: lane{n}.dfxc6_b
    address: 0x1044
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc6_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc6.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 6) mod 8.

  - name: lane{n}.dfxc7_a
    address: 0x1048
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc7_{k}
        repeat: { index: k, first: 1, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc7.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 7) mod 8.

  - name: lane{n}.dfxc7_b
    address: 0x104C
    repeat: *lanes
    fields:
      - name: lane{n}.dfxc7_{k}
        repeat: { index: k, first: 5, count: 4, stride: 8 }
        bits: '6:0'
        signed: true
        minimum: -63
        unit: V
        scale: 0.0006
        role: lane{n}.dfxc7.tap{k}
        description: Cancels postcursor {k} of the crosstalk from lane ({n} + 7) mod 8.

  - name: lane{n}.checker
    address: 0x1080
    repeat: *lanes
    fields:
      - name: lane{n}.checker_start
        bits: 0
        access: self-clearing
        role: lane{n}.checkerStart
        description: Write 1 to clear the counters, look for PRBS11 and count.
      - name: lane{n}.checker_stop
        bits: 1
        access: self-clearing
        role: lane{n}.checkerStop
        description: Write 1 to hold the counters.
      - name: lane{n}.checker_source
        bits: 4
        enum: { data: 0, amplitude: 1 }
        role: lane{n}.checkerSource
        description: The latch whose bits are checked. The lock always follows the data latch.
      - name: lane{n}.checker_locked
        bits: 8
        access: ro
        role: lane{n}.locked
        description: The checker has been locked all the time since its start. If not, errors mean nothing.

  - name: lane{n}.errors
    address: 0x1084
    repeat: *lanes
    fields:
      - name: lane{n}.errors
        bits: '31:0'
        access: ro
        role: lane{n}.errors
        description: Wrong bits. It stays at its highest value.

  - name: lane{n}.bits_low
    address: 0x1088
    repeat: *lanes
    fields:
      - name: lane{n}.bits_low
        bits: '31:0'
        access: ro
        role: lane{n}.bitsLow
        description: Bits checked, low word.

  - name: lane{n}.bits_high
    address: 0x108C
    repeat: *lanes
    fields:
      - name: lane{n}.bits_high
        bits: '20:0'
        access: ro
        role: lane{n}.bitsHigh
        description: Bits checked, high word.

  - name: lane{n}.correlator
    address: 0x1090
    repeat: *lanes
    fields:
      - name: lane{n}.corr_start
        bits: 0
        access: self-clearing
        role: lane{n}.correlatorStart
        description: Write 1 to clear the counters and take one block of bits.
      - name: lane{n}.corr_done
        bits: 1
        access: ro
        role: lane{n}.correlatorDone
        description: The block has been taken.
      - name: lane{n}.corr_lane
        bits: '6:4'
        role: lane{n}.correlatorLane
        description: The lane whose decisions are compared with the amplitude latch.
      - name: lane{n}.corr_length
        bits: '12:8'
        minimum: 8
        reset: 20
        role: lane{n}.correlatorLength
        description: The block has 2 to this power bits.

  - name: lane{n}.data_ones
    address: 0x1094
    repeat: *lanes
    fields:
      - name: lane{n}.data_ones
        bits: '31:0'
        access: ro
        role: lane{n}.dataOnes
        description: Bits of the block at which the data latch gave 1.

  - name: lane{n}.amp_ones
    address: 0x1098
    repeat: *lanes
    fields:
      - name: lane{n}.amp_ones
        bits: '31:0'
        access: ro
        role: lane{n}.amplitudeOnes
        description: Bits of the block at which the amplitude latch gave 1.

  - name: lane{n}.corr0
    address: 0x10A0
    repeat: *lanes
    fields:
      - name: lane{n}.corr0
        bits: '31:0'
        access: ro
        role: lane{n}.correlation0
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 0 UI earlier.

  - name: lane{n}.corr1
    address: 0x10A4
    repeat: *lanes
    fields:
      - name: lane{n}.corr1
        bits: '31:0'
        access: ro
        role: lane{n}.correlation1
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 1 UI earlier.

  - name: lane{n}.corr2
    address: 0x10A8
    repeat: *lanes
    fields:
      - name: lane{n}.corr2
        bits: '31:0'
        access: ro
        role: lane{n}.correlation2
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 2 UI earlier.

  - name: lane{n}.corr3
    address: 0x10AC
    repeat: *lanes
    fields:
      - name: lane{n}.corr3
        bits: '31:0'
        access: ro
        role: lane{n}.correlation3
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 3 UI earlier.

  - name: lane{n}.corr4
    address: 0x10B0
    repeat: *lanes
    fields:
      - name: lane{n}.corr4
        bits: '31:0'
        access: ro
        role: lane{n}.correlation4
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 4 UI earlier.

  - name: lane{n}.corr5
    address: 0x10B4
    repeat: *lanes
    fields:
      - name: lane{n}.corr5
        bits: '31:0'
        access: ro
        role: lane{n}.correlation5
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 5 UI earlier.

  - name: lane{n}.corr6
    address: 0x10B8
    repeat: *lanes
    fields:
      - name: lane{n}.corr6
        bits: '31:0'
        access: ro
        role: lane{n}.correlation6
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 6 UI earlier.

  - name: lane{n}.corr7
    address: 0x10BC
    repeat: *lanes
    fields:
      - name: lane{n}.corr7
        bits: '31:0'
        access: ro
        role: lane{n}.correlation7
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 7 UI earlier.

  - name: lane{n}.corr8
    address: 0x10C0
    repeat: *lanes
    fields:
      - name: lane{n}.corr8
        bits: '31:0'
        access: ro
        role: lane{n}.correlation8
        description: Of data_ones, how often the amplitude latch agreed with corr_lane's decision 8 UI earlier.
