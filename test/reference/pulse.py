"""The cursors of a 4-port pair (1,3:2,4) with a DC point and even steps, by NumPy alone.

python3 test/reference/pulse.py FILE.s4p RATE, for a file in Hz and MA.
"""
import sys

import numpy as np

path, rate = sys.argv[1], float(sys.argv[2])
lines = (line.split('!')[0] for line in open(path, encoding='latin-1'))
rows = np.array(' '.join(line for line in lines if '#' not in line).split(), float).reshape(-1, 33)
hertz = rows[:, 0]
s = (rows[:, 1::2] * np.exp(1j * np.radians(rows[:, 2::2]))).reshape(-1, 4, 4)
sdd21 = (s[:, 1, 0] - s[:, 1, 2] - s[:, 3, 0] + s[:, 3, 2]) / 2

# On the file's own frequencies, so nothing is interpolated.
edge = np.exp(-2 * (np.pi * 0.2 / 1.683 * hertz / rate) ** 2)
symbol = np.sinc(hertz / rate) * np.exp(-1j * np.pi * hertz / rate) * edge / rate
samples = 2**20
time = np.arange(samples) / samples / hertz[1]
pulse = np.fft.irfft(sdd21 * symbol, samples) / time[1]

top = time[pulse > 0.98 * pulse.max()]
cursors = np.interp((top[0] + top[-1]) / 2 + np.arange(-1, 5) / rate, time, pulse)
print('delay, ns:', round(time[np.argmax(pulse > pulse.max() / 2)] * 1e9, 4))
print('cursors -1 to 4, V:', cursors.round(5).tolist())
