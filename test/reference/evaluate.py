#!/usr/bin/env python3
"""Learns and scores Hadamard subsampling with MNE and NumPy, as `neural evaluate` does by default.

    python3 test/reference/evaluate.py RECORDING.edf [linear|learned]

It is the baseline of `npm run bench -- evaluate`. Starting Python and importing are not timed.
"""
import json
import resource
import sys
import time

import mne
import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.linalg import block_diag, hadamard, toeplitz

H = hadamard(64).astype(float)


def score(samples, decoder):
    x = samples[: len(samples) // 64 * 64].reshape(-1, 64)
    half = len(x) // 2
    x -= x[:half].mean()
    x *= 511 / np.abs(x).max()
    codes = np.round(x)
    spectra = codes @ H
    energy = spectra[:half] ** 2
    rows = np.argsort(-(energy / energy.sum(1, keepdims=True)).mean(0))[:8]
    y = spectra[:, rows]
    if decoder == "linear":
        estimate = y[half:] @ (H[rows] / 64)
    else:
        length = next_fast_len(64 * half + 128, real=True)
        c = toeplitz(irfft(np.abs(rfft(codes[:half].ravel(), length)) ** 2, length)[:128])
        a = block_diag(H[rows], H[rows])
        estimator = np.linalg.solve(a @ c @ a.T, a @ c[:, 64:])
        estimate = np.hstack([y[half - 1 : -1], y[half:]]) @ estimator
    largest = spectra[half:]
    sizes = np.abs(largest)
    largest *= sizes >= np.partition(sizes, 56)[:, 56:57]
    norm = np.linalg.norm
    size = norm(x[half:])
    return [20 * np.log10(size / norm(x[half:] - e)) for e in (estimate, largest @ (H / 64))]


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    path, decoder = (sys.argv[1:] + ["linear"])[:2]
    start, used = time.perf_counter(), time.process_time()
    raw = mne.io.read_raw_edf(path)
    channels = raw.get_data(picks=range(min(16, len(raw.ch_names))))
    snr, optimal = np.mean([score(samples, decoder) for samples in channels], 0)
    figures = {
        "seconds": time.perf_counter() - start,
        "processorSeconds": time.process_time() - used,
        "peakBytes": 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
        "snrDb": snr,
        "optimalSnrDb": optimal,
        "version": mne.__version__,
    }
    print(json.dumps(figures))
