# chipbench run examples/rx8.plan.yaml --board ch2 --die A1
# The limits are the thesis's measurements on Ch2. Add --lane to each step for another lane.
format: 1
title: rx8 bring-up
description: Registers, calibration, bathtubs with and without aggressors, and the eye.
chip: rx8
steps:
  - run: reg test
    onFail: stop
  - prompt: Is the channel board cabled, with all transmitters running?
    onFail: stop
  - id: calibration
    run: serdes calibrate
    with: { out: calibrated.yaml }
    limits: { roundTrips: '<= 1500' }
    onFail: stop
  - id: crosstalk
    title: Bathtub with aggressors
    run: serdes bathtub --aggressors on --ber 1e-12
    limits: { eyeWidthUi: '>= 0.125' }
  - id: silent
    title: Bathtub without aggressors
    run: serdes bathtub --aggressors off --ber 1e-12
    limits: { eyeWidthUi: '>= 0.40' }
  - id: eye
    run: serdes eye --ber 1e-8
    limits: { eyeHeightMv: '>= 22.4 mV' }
cleanup:
  - title: Transmitters off
    set: { 'board.tx*': 'off' }
