# A made-up chip that uses every kind of field. Try it:
#   chipbench reg write dac1.code=600mV --chip examples/tiny-dac.map.yaml --port virtual
format: 1
chip: tiny-dac
title: Two 10-bit DACs
registerBits: 16

registers:
  - name: control
    address: 0x00
    fields:
      - { name: enable, bits: 0, description: Powers the references. }
      - { name: speed, bits: '2:1', enum: { slow: 0, normal: 1, fast: 3 }, reset: normal }
      - { name: calibrate, bits: 3, access: self-clearing }
      - { name: overload, bits: 4, access: w1c }
      - { name: unlock_key, bits: '11:8', access: wo }
      - { name: revision, bits: '15:12', access: ro, reset: 2 }

  - name: dac{n}
    address: 0x10
    repeat: { index: n, count: 2, stride: 1 }
    fields:
      - name: dac{n}.code
        bits: '9:0'
        unit: V
        scale: 0.001
        reset: [0, 512]
      - name: dac{n}.trim
        bits: '15:10'
        signed: true
