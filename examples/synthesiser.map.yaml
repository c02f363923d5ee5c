# A made-up chip whose fields are wider than its registers. Try it:
#   chipbench reg write tuning=10MHz --chip examples/synthesiser.map.yaml --port virtual
format: 1
chip: synthesiser
title: Direct digital synthesiser
registerBits: 32

registers:
  - name: tuning
    address: 0x00
    words: { count: 2, order: descending }
    fields:
      - name: tuning
        description: Phase step at 1 GHz. The low word, written last, loads it.
        bits: '47:0'
        unit: Hz
        scale: 3.552713678800501e-6
      - { name: dither, bits: '63:62', enum: { off: 0, phase: 1, both: 3 } }

  - name: start_time
    address: 0x08
    words: { count: 2, endian: big }
    fields:
      - name: start_time
        description: When the output starts, from the trigger.
        bits: '63:0'
        signed: true
        unit: s
        scale: 1e-9

  - name: serial
    address: 0x10
    words: { count: 3 }
    fields:
      - { name: serial, bits: '71:0', access: ro, reset: 0xC0FFEE0123456789AB }
      - { name: slips, bits: '95:72', access: w1c }

  - name: hop_pattern
    address: 0x20
    words: { count: 8 }
    fields:
      - { name: hop_pattern, bits: '255:0', description: One bit for each hop. }

  - name: output
    address: 0x44
    fields:
      - { name: enable, bits: 0 }
      - { name: offset, bits: '7:4', part: '11:8', signed: true, unit: V, scale: 0.001, reset: -5 }

  - name: level
    address: 0x40
    fields:
      - { name: offset, bits: '31:24', part: '7:0' }
      - { name: amplitude, bits: '9:0', reset: 512 }
