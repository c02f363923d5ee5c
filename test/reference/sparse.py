#!/usr/bin/env python3
"""Prints the figures of SciPy and PyWavelets that the tests in shared/neural/sparse hold."""
import warnings

import numpy as np
import pywt
from scipy.optimize import linprog

warnings.simplefilter("ignore")


def chirp(length):
    return np.sin(np.arange(length) ** 2.0)


coefficients = pywt.wavedec(chirp(16), "db2", mode="periodization", level=4)
print("Daubechies-4", np.concatenate(coefficients).round(9).tolist())

for rows, columns in [(16, 256), (64, 128), (167, 500)]:
    matrix = (chirp(rows * columns) > 0).reshape(rows, columns) * 1.0
    sums = matrix @ np.cos(np.arange(columns))
    least = linprog(np.ones(2 * columns), A_eq=np.hstack([matrix, -matrix]), b_eq=sums).fun
    print("Least l1 norm", rows, columns, round(least, 7))
