# The controls are those of Uran, "Resource Trade-Offs in Circuits and Systems", chapter 5. It gives
# no addresses or codes, and no steps of the current, R₁ or C₁: these are ours.
format: 1
chip: mpf-pll
title: Multiphase-feedback ring PLL
description: 781.25 MHz × 8 = 6.25 GHz, with up to four XOR detectors. The output leaves divided by 8.
driver: pll
constants:
  referenceHz: 781.25e6
  divider: 8
  outputDivider: 8
  vcoHzPerV: 36e9
  # The bias at which cp.current is what it says.
  nominalBiasA: 10e-6
  # Neither is published. They are fitted to the measured bandwidth and peaking with four detectors.
  c2F: 400e-15
  delayS: 60e-12

registers:
  - name: board.scratch
    address: 0x0000
    fields:
      - name: board.scratch
        bits: '31:0'
        description: Holds any value and does nothing. For testing the link.

  - name: board.counter
    address: 0x0004
    fields:
      - name: board.counter_start
        bits: 0
        access: self-clearing
        role: counterStart
        description: Write 1 to clear the frequency counter and open its gate.
      - name: board.counter_done
        bits: 1
        access: ro
        role: counterDone
        description: The gate has closed.
      - name: board.counter_gate
        bits: '12:8'
        minimum: 8
        maximum: 30
        reset: 16
        role: counterGate
        description: The gate stays open for 2 to this power cycles of the reference.

  - name: board.count
    address: 0x0008
    fields:
      - name: board.count
        bits: '31:0'
        access: ro
        role: count
        description: Cycles of the chip's divided output while the gate was open.

  - name: board.monitor
    address: 0x000C
    fields:
      - name: board.monitor
        bits: 0
        enum: { pll: 0, reference: 1 }
        role: monitor
        description: What the analyser's connector carries. The counter always sees the PLL.

  - name: cp
    address: 0x0100
    fields:
      - name: cp.current
        bits: '5:0'
        minimum: 1
        unit: A
        scale: 2.5e-6
        reset: 31
        role: pumpCurrent
        description: What each detector sources or sinks, at a bias of 10 µA.
      - name: cp.bias
        bits: '9:8'
        unit: A
        table: [7.5e-6, 10e-6, 15e-6, 20e-6]
        reset: 1
        role: bias
        description: Trim of the bias generator. The pump's current scales with it.

  - name: filter
    address: 0x0104
    fields:
      - name: filter.r1
        bits: '4:0'
        maximum: 16
        unit: Ω
        offset: 400
        scale: 25
        reset: 8
        role: resistance
        description: The loop filter's resistor.
      - name: filter.c1
        bits: '9:8'
        unit: F
        table: [2.5e-12, 5e-12, 7.5e-12, 10e-12]
        reset: 3
        role: capacitance
        description: The loop filter's capacitor.

  - name: assist
    address: 0x0108
    fields:
      - name: assist.dac
        bits: '9:0'
        unit: V
        scale: 0.001171875
        reset: 512
        role: dacCode
        description: The lock-assist DAC, across the 1.2 V supply.
      - name: assist.connect
        bits: 16
        enum: { 'off': 0, 'on': 1 }
        role: dacSwitch
        description: The DAC forces the VCO's control voltage, and the loop cannot lock.

  - name: pd
    address: 0x010C
    fields:
      - name: pd.enable{n}
        repeat: { index: n, count: 4, stride: 1 }
        bits: 0
        enum: { 'off': 0, 'on': 1 }
        reset: 'on'
        role: detector{n}
        description: The XOR detector on the feedback phase {n} × 45°. M = 2 uses 0 and 2.

  - name: out
    address: 0x0110
    fields:
      - name: out.slices
        bits: '3:0'
        unit: Ω
        table:
          [
            60.0,
            57.7,
            55.6,
            53.6,
            51.7,
            50.0,
            48.4,
            46.9,
            45.5,
            44.1,
            42.9,
            41.7,
            40.5,
            39.5,
            38.5,
            37.5,
          ]
        reset: 5
        role: driverImpedance
        description: Slices of 1.5 kΩ switched in beside the 25 fixed ones, and the impedance that gives.
