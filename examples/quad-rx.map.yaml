# A made-up receiver that shares no name or address with rx8, and has other controls.
# docs/your-own-chip.md walks through it. Try it:
#   chipbench serdes calibrate --chip examples/quad-rx.map.yaml --board ch1
format: 1
chip: quad-rx
title: Four-lane 6.25 Gb/s receiver with a five-tap DFE
registerBits: 16
driver: receiver
constants:
  lanes: 4
  bitRateHz: 6.25e9

registers:
  - name: ID
    address: 0x200
    fields:
      - { name: PART_ID, bits: '15:0', access: ro, reset: 0x4A01 }

  - name: CLOCK
    address: 0x204
    fields:
      - name: PI_CODE
        description: The phase interpolator, shared by the lanes.
        bits: '5:0'
        unit: UI
        scale: 0.015625
        role: phase

  - name: PATTERN
    address: 0x208
    fields:
      - name: TX{n}_PATTERN
        repeat: { index: n, count: 4, stride: 2 }
        bits: '1:0'
        enum: { prbs11: 0, prbs7: 1, 'off': 3 }
        role: transmitter{n}

  - name: RX{n}_AFE
    address: 0x400
    repeat: &lanes { index: n, count: 4, stride: 0x80 }
    fields:
      - { name: 'RX{n}_VGA', bits: '2:0', reset: 7, role: 'lane{n}.forwardGain' }
      - { name: 'RX{n}_BOOST', bits: '7:4', reset: 4, role: 'lane{n}.ctleResistor' }
      - { name: 'RX{n}_ZERO', bits: '10:8', reset: 4, role: 'lane{n}.ctleCapacitor' }

  - name: RX{n}_XTALK
    address: 0x40C
    repeat: *lanes
    fields:
      - { name: 'RX{n}_XT_BELOW', bits: '4:0', role: 'lane{n}.leftGain' }
      - { name: 'RX{n}_XT_ABOVE', bits: '12:8', role: 'lane{n}.rightGain' }

  - name: RX{n}_OFFSET
    address: 0x404
    repeat: *lanes
    fields:
      - name: RX{n}_DATA_OFS
        bits: '5:0'
        signed: true
        unit: mV
        scale: 0.8
        role: lane{n}.dataTrim
      - name: RX{n}_SCAN_OFS
        bits: '13:8'
        signed: true
        unit: mV
        scale: 0.8
        role: lane{n}.amplitudeTrim

  - name: RX{n}_SCAN
    address: 0x408
    repeat: *lanes
    fields:
      - name: RX{n}_SCAN_LEVEL
        description: The threshold of the eye monitor's latch.
        bits: '6:0'
        signed: true
        unit: mV
        scale: 3.5
        role: lane{n}.threshold

  # Five taps of six bits are packed into two words, so the third lies in both.
  - name: RX{n}_DFE
    address: 0x410
    repeat: *lanes
    words: { count: 2, stride: 4 }
    fields:
      - { name: 'RX{n}_H1', bits: '5:0', signed: true, unit: mV, scale: 3, role: 'lane{n}.dfe1' }
      - name: RX{n}_H{k}
        repeat: { index: k, first: 2, count: 4, stride: 6 }
        bits: '11:6'
        signed: true
        unit: mV
        scale: 1.5
        role: lane{n}.dfe{k}

  # Two taps from each neighbour: one lane up, and three up, which of four is one down.
  - name: RX{n}_XTC
    address: 0x418
    repeat: *lanes
    words: { count: 2, stride: 4 }
    fields:
      - name: RX{n}_XUP{k}
        repeat: { index: k, first: 1, count: 2, stride: 8 }
        bits: '5:0'
        signed: true
        unit: mV
        scale: 1.5
        role: lane{n}.dfxc1.tap{k}
      - name: RX{n}_XDOWN{k}
        repeat: { index: k, first: 1, count: 2, stride: 8 }
        bits: '21:16'
        signed: true
        unit: mV
        scale: 1.5
        role: lane{n}.dfxc3.tap{k}

  - name: RX{n}_BIST
    address: 0x420
    repeat: *lanes
    fields:
      - { name: 'RX{n}_BIST_GO', bits: 0, access: self-clearing, role: 'lane{n}.checkerStart' }
      - { name: 'RX{n}_BIST_HOLD', bits: 1, access: self-clearing, role: 'lane{n}.checkerStop' }
      - name: RX{n}_BIST_INPUT
        bits: 2
        enum: { amplitude: 0, data: 1 }
        reset: data
        role: lane{n}.checkerSource
      - { name: 'RX{n}_BIST_SYNC', bits: 15, access: ro, role: 'lane{n}.locked' }

  - name: RX{n}_BIST_COUNTS
    address: 0x424
    repeat: *lanes
    words: { count: 5, stride: 4, endian: big }
    fields:
      - { name: 'RX{n}_BIST_BITS', bits: '47:0', access: ro, role: 'lane{n}.bitsLow' }
      - { name: 'RX{n}_BIST_ERRORS', bits: '79:48', access: ro, role: 'lane{n}.errors' }

  - name: RX{n}_STAT
    address: 0x440
    repeat: *lanes
    fields:
      - { name: 'RX{n}_STAT_GO', bits: 0, access: self-clearing, role: 'lane{n}.correlatorStart' }
      - { name: 'RX{n}_STAT_DONE', bits: 1, access: ro, role: 'lane{n}.correlatorDone' }
      - { name: 'RX{n}_STAT_FROM', bits: '3:2', role: 'lane{n}.correlatorLane' }
      - name: RX{n}_STAT_LOG2
        description: A block has 2 to this power of bits.
        bits: '7:4'
        role: lane{n}.correlatorLength

  - name: RX{n}_STAT_COUNTS
    address: 0x444
    repeat: *lanes
    words: { count: 8, stride: 4 }
    fields:
      - { name: 'RX{n}_STAT_DATA', bits: '15:0', access: ro, role: 'lane{n}.dataOnes' }
      - { name: 'RX{n}_STAT_SCAN', bits: '31:16', access: ro, role: 'lane{n}.amplitudeOnes' }
      - name: RX{n}_STAT_C{k}
        repeat: { index: k, count: 6, stride: 16 }
        bits: '47:32'
        access: ro
        role: lane{n}.correlation{k}
