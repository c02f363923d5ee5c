#!/usr/bin/env python3
"""Holds the built command line against NumPy and MNE. Not part of `npm test`.

    python3 test/reference/check.py RECORDING.edf...
"""
import json
import os
import subprocess
import sys
import tempfile

import mne
import numpy as np
from scipy.linalg import block_diag, hadamard, toeplitz

CLI = os.path.join(os.path.dirname(__file__), "..", "..", "out", "main", "cli.js")
H = hadamard(64)


def chipbench(*words):
    command = ["node", CLI, *words, "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def score(samples):
    """One channel's rows, and its SNR with the linear and with the learned decoder."""
    half = len(samples) // 128
    x = samples[: len(samples) // 64 * 64].reshape(-1, 64)
    x = x - x[:half].mean()
    x *= 511 / np.abs(x).max()
    codes = np.round(x)
    energy = (codes[:half] @ H) ** 2
    rows = np.argsort(-(energy / energy.sum(1, keepdims=True)).mean(0))[:8]
    y = codes @ H[rows].T

    training = codes[:half].ravel()
    c = toeplitz([training[: len(training) - lag] @ training[lag:] for lag in range(128)])
    a = block_diag(H[rows], H[rows])
    estimator = (c @ a.T @ np.linalg.inv(a @ c @ a.T))[64:]
    estimates = y[half:] @ H[rows] / 64, np.hstack([y[half - 1 : -1], y[half:]]) @ estimator.T
    norm = np.linalg.norm
    return sorted(rows), [20 * np.log10(norm(x[half:]) / norm(x[half:] - e)) for e in estimates]


def check_playback(path):
    rows, snrs = zip(*map(score, mne.io.read_raw_edf(path).get_data()[:16]))
    for decoder, expected in zip(["linear", "learned"], np.mean(snrs, 0)):
        run = chipbench("neural", "playback", path, "--port", "virtual", "--decoder", decoder)
        got = run["metrics"]["snrDb"]["value"]
        print(f"{os.path.basename(path)}, {decoder}: {got:.3f} dB, NumPy {expected:.3f} dB")
        assert abs(got - expected) < 0.005 and list(rows) == list(map(sorted, run["details"]["rows"]))
    comparison = mne.io.read_raw_edf(os.path.join(run["folder"], run["files"]["comparison"]))
    assert len(comparison.ch_names) == 2 * len(rows)


def check_recording(path):
    # A line this slow loses windows, so the file has gaps as well as a mark.
    options = "--port virtual --baud 500k --seconds 1 --mark 0.5=light_µ".split()
    lost = chipbench("neural", "record", *options, "--out", path)["metrics"]["lostWindows"]["value"]
    raw = mne.io.read_raw_edf(path)
    heads = [channel["head"] for channel in chipbench("inspect", path)["channels"]]
    missing = np.isnan(raw.get_data(reject_by_annotation="NaN")[0]).sum()
    print(f"MNE reads {raw.get_data().shape} samples, and {missing} missing for {lost} lost windows")
    assert raw.get_data().shape == (16, 20000) and raw.info["sfreq"] == 20000
    assert np.allclose(1e6 * raw.get_data()[:, :5], heads) and -(-missing // 64) == lost > 0
    assert (0.5, "light_µ") in zip(raw.annotations.onset, raw.annotations.description)


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CHIPBENCH_HOME"] = folder
        for recording in sys.argv[1:]:
            check_playback(recording)
        check_recording(os.path.join(folder, "recorded.edf"))
