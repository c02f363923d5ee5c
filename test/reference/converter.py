"""A converter's figures with NumPy and SciPy, by the definitions in docs/converter.md.

converter.py spectrum FILE [COLUMN]   a table or .npy; with the Kaiser window
converter.py ramp FILE                a table whose first column is the step
"""
import json
import sys
import time

import numpy as np
from scipy import optimize, signal

SIDE = 7


def decibels(ratio):
    return 10 * np.log10(ratio)


def spectrum(x):
    n = len(x)
    started = time.perf_counter()
    window = signal.get_window(("kaiser", 20), n)
    _, power = signal.periodogram(x - np.average(x, weights=window), window=window, detrend=False)
    bins = np.arange(len(power))
    peak = 1 + power[1:].argmax()
    tone = abs(bins - peak) <= SIDE
    cycles = np.average(bins[tone], weights=power[tone])
    others = ~tone & (bins > SIDE)
    harmonics = np.zeros(len(power), bool)
    for order in range(2, 11):
        centre = round(abs(order * cycles - n * round(order * cycles / n)))
        harmonics[max(0, centre - SIDE) : centre + SIDE + 1] = True
    floor = power[others & ~harmonics].mean()
    wanted = power[tone].sum()
    result = {
        "sndrDb": decibels(wanted / (power[others].sum() + floor * ((~others).sum() - 1))),
        "snrDb": decibels(wanted / (floor * (len(power) - 1))),
        "thdDb": decibels(power[others & harmonics].sum() / wanted),
        "sfdrDb": decibels(wanted / np.convolve(power * others, np.ones(2 * SIDE + 1)).max()),
    }
    result["spectrumSeconds"] = time.perf_counter() - started

    def sine(t, a, b, offset, turns):
        return a * np.cos(2 * np.pi * turns * t) + b * np.sin(2 * np.pi * turns * t) + offset

    t = np.arange(n) / n
    guess = 2 * np.mean(x * np.exp(2j * np.pi * cycles * t))
    fit, _ = optimize.curve_fit(sine, t, x, [guess.real, guess.imag, x.mean(), cycles], epsfcn=1e-20)
    result["sineFitSndrDb"] = decibels((fit[0] ** 2 + fit[1] ** 2) / 2 / np.var(x - sine(t, *fit)))
    return result


def ramp(x):
    counts = np.bincount(x.astype(int).ravel())[int(x.min()) + 1 : -1]
    dnl = counts / counts.mean() - 1
    return {
        "maxDnlLsb": abs(dnl).max(),
        "maxInlLsb": abs(dnl.cumsum()).max(),
        "missingCodes": int((counts == 0).sum()),
    }


kind, path, *column = sys.argv[1:]
if kind == "ramp":
    print(json.dumps(ramp(np.loadtxt(path, delimiter=",")[:, 1:])))
elif column:
    print(json.dumps(spectrum(np.loadtxt(path, delimiter=",", skiprows=1)[:, int(column[0]) - 1])))
else:
    print(json.dumps(spectrum(np.load(path).ravel() if path.endswith(".npy") else np.loadtxt(path))))
