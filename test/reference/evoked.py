#!/usr/bin/env python3
"""Averages a BrainVision recording with MNE's Epochs, raw and through the 8 slowest Hadamard rows.

    python3 test/reference/evoked.py brainvision/test.vhdr > test/fixtures/evoked-mne.json

The tests of `neural evoked` compare against every 50th sample of its output, in microvolts.
"""
import json
import sys

import mne
import numpy as np
from scipy.linalg import hadamard

MARK = "Stimulus/S255"
mne.set_log_level("error")
raw = mne.io.read_raw_brainvision(sys.argv[1], preload=True).pick(list(range(16)))
events, _ = mne.events_from_annotations(raw, {MARK: 1})

H = hadamard(64)
slowest = H[np.argsort((np.diff(H) != 0).sum(1))[:8]]


def through_chip(samples):
    x = samples[: len(samples) // 64 * 64].reshape(-1, 64)
    mean = x[: len(x) // 2].mean()
    scale = 511 / np.abs(x - mean).max()
    decoded = np.round((x - mean) * scale) @ slowest.T @ slowest / 64 / scale + mean
    return np.concatenate([decoded.ravel(), samples[x.size :]])


def listed(volts):
    return np.round(1e6 * volts[:, ::50], 4).tolist()


result = {"mark": MARK}
for name, signal in ("raw", raw), ("reconstructed", raw.copy().apply_function(through_chip)):
    epochs = mne.Epochs(signal, events, tmin=-0.1, tmax=0.4, baseline=(None, -0.001), preload=True)
    result["epochs"] = len(epochs)
    result[name] = listed(epochs.average().data)
    # MNE divides the variance by n, and chipbench by n - 1.
    unbiased = np.sqrt(len(epochs) / (len(epochs) - 1))
    result[f"{name} standard error"] = listed(epochs.standard_error().data * unbiased)
print(json.dumps(result))
