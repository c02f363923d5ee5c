# The registers of example_design.v. To use a peripheral in a design of your own, copy its part and
# move the addresses. Times and rates are those of a 12 MHz clock.
format: 1
chip: gateware-example
title: Example gateware
description: The bridge with a 16-channel CHT encoder, SPI and scan masters, a PRBS checker and a frequency counter.
driver: cht
constants:
  channels: 16
  sampleRateHz: 20000

registers:
  # board_registers.v
  - name: board.scratch
    address: 0x000
    fields:
      - name: board.scratch
        bits: '31:0'
        description: Holds any value and does nothing. For testing the link.
  - name: board.control
    address: 0x004
    fields:
      - name: board.clear_count
        bits: 0
        access: self-clearing
        role: clearSampleCount
        description: Write 1 to set board.sample_count to zero.
      - name: board.stimulus
        bits: 8
        description: The level of the stimulus pin.
  - name: board.sample_count
    address: 0x008
    fields:
      - name: board.sample_count
        bits: '31:0'
        access: ro
        role: sampleCount
        description: Ticks of the sample clock since the count was cleared.
  - name: board.dropped_windows
    address: 0x00C
    fields:
      - name: board.dropped_windows
        bits: '31:0'
        access: ro
        description: Windows that found the stream's FIFO full, since the board's reset.
  - name: board.scratch_writes
    address: 0x010
    fields:
      - name: board.scratch_writes
        bits: '15:0'
        access: ro
        description: Writes to board.scratch, modulo 65536. Shows whether one was applied twice.

  # cht_registers.v
  - name: ch{n}.control
    address: 0x100
    repeat: { index: n, count: 16, stride: 0x10 }
    fields:
      - name: ch{n}.mode
        bits: 0
        enum: { raw: 0, cht: 1 }
        reset: cht
        role: channel{n}.mode
        description: Send 64 samples a window, or 8 coefficients.
  - name: ch{n}.lut_low
    address: 0x104
    repeat: { index: n, count: 16, stride: 0x10 }
    fields:
      - name: ch{n}.lut{k}
        repeat: { index: k, first: 0, count: 4, stride: 8 }
        bits: '5:0'
        reset: [0, 32, 48, 16]
        role: channel{n}.row{k}
        description: Natural index of the Hadamard row in slot {k}.
  - name: ch{n}.lut_high
    address: 0x108
    repeat: { index: n, count: 16, stride: 0x10 }
    fields:
      - name: ch{n}.lut{k}
        repeat: { index: k, first: 4, count: 4, stride: 8 }
        bits: '5:0'
        reset: [24, 56, 40, 8]
        role: channel{n}.row{k}
        description: Natural index of the Hadamard row in slot {k}.

  # spi_master.v
  - name: spi.setup
    address: 0x200
    fields:
      - name: spi.mode
        bits: '1:0'
        description: The SPI mode. Bit 1 is CPOL, and bit 0 is CPHA.
      - name: spi.order
        bits: 2
        enum: { msb_first: 0, lsb_first: 1 }
        description: Which end of a word goes first.
      - name: spi.hold
        bits: 3
        description: Keep the chip selected after a transfer, until this is cleared.
      - name: spi.last_bit
        bits: '12:8'
        reset: 7
        description: One less than the bits of a transfer.
      - name: spi.divider
        bits: '31:16'
        reset: 5
        description: The SPI clock is the bus clock over 2 (divider + 1).
  - name: spi.transmit
    address: 0x204
    fields:
      - name: spi.transmit
        bits: '31:0'
        description: The word to send, in the low bits.
  - name: spi.control
    address: 0x208
    fields:
      - name: spi.start
        bits: 0
        access: self-clearing
        description: Write 1 to make one transfer.
  - name: spi.status
    address: 0x20C
    fields:
      - name: spi.busy
        bits: 0
        access: ro
        description: A transfer is under way.
      - name: spi.collided
        bits: 1
        access: w1c
        description: A write came during a transfer, and was ignored.
  - name: spi.receive
    address: 0x210
    fields:
      - name: spi.receive
        bits: '31:0'
        access: ro
        description: The word that the last transfer brought, in the low bits.

  # scan_master.v
  - name: scan.setup
    address: 0x300
    fields:
      - name: scan.last_bit
        bits: '6:0'
        reset: 31
        description: One less than the bits of a shift.
      - name: scan.divider
        bits: '31:16'
        reset: 5
        description: The scan clock is the bus clock over 2 (divider + 1).
  - name: scan.transmit{n}
    address: 0x310
    repeat: { index: n, count: 4, stride: 4 }
    fields:
      - name: scan.transmit{n}
        bits: '31:0'
        description: Word {n} of the bits to shift in. Bit 0 of word 0 goes first.
  - name: scan.control
    address: 0x320
    fields:
      - name: scan.capture
        bits: 0
        access: self-clearing
        description: Write 1 for one clock with scan_enable low, before any shift.
      - name: scan.shift
        bits: 1
        access: self-clearing
        description: Write 1 to shift.
      - name: scan.update
        bits: 2
        access: self-clearing
        description: Write 1 for a pulse on scan_update, after any shift.
  - name: scan.status
    address: 0x324
    fields:
      - name: scan.busy
        bits: 0
        access: ro
        description: A capture, shift or update is under way.
      - name: scan.collided
        bits: 1
        access: w1c
        description: A write came while the master was busy, and was ignored.
  - name: scan.receive{n}
    address: 0x330
    repeat: { index: n, count: 4, stride: 4 }
    fields:
      - name: scan.receive{n}
        bits: '31:0'
        access: ro
        description: Word {n} of the bits that the last shift brought out. Bit 0 of word 0 came first.

  # prbs_checker.v
  - name: prbs.setup
    address: 0x400
    fields:
      - name: prbs.pattern
        bits: '2:0'
        enum: { prbs7: 0, prbs9: 1, prbs11: 2, prbs15: 3, prbs23: 4, prbs31: 5 }
        description: The taps are 7 and 6, 9 and 5, 11 and 9, 15 and 14, 23 and 18, or 31 and 28.
      - name: prbs.inverted
        bits: 4
        description: The data is the pattern's complement.
      - name: prbs.run
        bits: 8
        description: Count while this is 1. Clear it before reading the counts, so that they belong together.
  - name: prbs.control
    address: 0x404
    fields:
      - name: prbs.clear
        bits: 0
        access: self-clearing
        description: Write 1 to clear the counts and prbs.was_unlocked.
  - name: prbs.status
    address: 0x408
    fields:
      - name: prbs.locked
        bits: 0
        access: ro
        description: The checker follows the pattern. Without a clock, this keeps its last value.
      - name: prbs.was_unlocked
        bits: 1
        access: ro
        description: Lock was missing for part of the run, so the counts understate the errors.
  - name: prbs.errors
    address: 0x40C
    fields:
      - name: prbs.errors
        bits: '31:0'
        access: ro
        description: Wrong bits. The count stops at its largest value.
  - name: prbs.bits_low
    address: 0x410
    fields:
      - name: prbs.bits_low
        bits: '31:0'
        access: ro
        description: Bits checked, modulo 2^32.
  - name: prbs.bits_high
    address: 0x414
    fields:
      - name: prbs.bits_high
        bits: '15:0'
        access: ro
        description: Bits checked, in units of 2^32.

  # frequency_counter.v
  - name: frequency.gate
    address: 0x500
    fields:
      - name: frequency.gate
        bits: '23:0'
        minimum: 1
        maximum: 10000000
        reset: 1000
        unit: s
        scale: 1e-6
        description: How long edges are counted.
  - name: frequency.control
    address: 0x504
    fields:
      - name: frequency.start
        bits: 0
        access: self-clearing
        description: Write 1 to open the gate.
  - name: frequency.status
    address: 0x508
    fields:
      - name: frequency.busy
        bits: 0
        access: ro
        description: The gate is open.
  - name: frequency.count
    address: 0x50C
    fields:
      - name: frequency.count
        bits: '31:0'
        access: ro
        description: Rising edges during the last gate; 0 while it is open.
