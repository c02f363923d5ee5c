# Every channel sends its samples. A serial port needs 4.06 Mbaud for this.
format: 1
chip: cht16
fields:
  ch0.mode: raw
  ch1.mode: raw
  ch2.mode: raw
  ch3.mode: raw
  ch4.mode: raw
  ch5.mode: raw
  ch6.mode: raw
  ch7.mode: raw
  ch8.mode: raw
  ch9.mode: raw
  ch10.mode: raw
  ch11.mode: raw
  ch12.mode: raw
  ch13.mode: raw
  ch14.mode: raw
  ch15.mode: raw
