"""Checks the readers of recordings, and the export, against NumPy, SciPy and MNE.

Usage, after `npm run build`: python3 test/reference/recordings.py [FOLDER OF PUBLIC DATA]
With --fixtures, it writes the MAT-files of test/fixtures/recordings instead.
"""
import json
import os
import subprocess
import sys
import tempfile

import mne
import numpy as np
from scipy.io import savemat, wavfile

folder = tempfile.TemporaryDirectory()
rng = np.random.default_rng(1)
checked = []


def at(name):
    return os.path.join(folder.name, name)


def chipbench(*words):
    done = subprocess.run(
        ["node", "out/main/cli.js", "--json", *words],
        capture_output=True, text=True, env={**os.environ, "CHIPBENCH_HOME": at("home")},
    )
    assert done.returncode == 0, (words, done.stdout)
    return json.loads(done.stdout)


def check(path, expected, rate, *options):
    """`expected` is samples by channels."""
    run = chipbench("neural", "export", path, "--out", at("out.npy"), *options)
    np.testing.assert_allclose(np.load(at("out.npy")), expected, rtol=1e-9, err_msg=path)
    assert run["metrics"]["sampleRateHz"]["value"] == rate, path
    checked.append(path)


def write_fixtures():
    data = np.arange(120.0).reshape(3, 40) / 4 - 7
    locations = np.array([("Fp1", 1.0), ("Cz", 2.0), ("Öz", 3.0)], dtype=[("labels", "O"), ("X", "O")])
    eeg = {"data": data.astype("f4"), "times": np.arange(40.0), "chanlocs": locations, "srate": 256.0}
    savemat("test/fixtures/recordings/eeglab.mat", {"EEG": eeg}, do_compression=True)
    labels = np.array(["a", "bb", "c"], dtype=object)
    two = {"raw": (4 * data.T).astype("i2"), "lfp": data.T, "Fs": 500, "labels": labels, "z": 1j * data}
    savemat("test/fixtures/recordings/two-arrays.mat", two)


def check_arrays():
    for index, kind in enumerate("b1 i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split()):
        for order in "<>":
            values = rng.uniform(0 if kind[0] in "ub" else -120, 120, (700, 3)).astype(order + kind)
            stored = [values, values.T, np.asfortranarray(values), values.T.copy()][(index + (order == ">")) % 4]
            np.save(at("a.npy"), stored)
            check(at("a.npy"), values.astype(float), 1000, "--sample-rate", "1k")
    for kind in ["u1", "i2", "i4", "f4", "f8"]:
        values = rng.uniform(0, 200, (900, 2)).astype(kind)
        wavfile.write(at("a.wav"), 20000, values)
        check(at("a.wav"), values.astype(float) - 128 * (kind == "u1"), 20000)
    for compressed in [False, True]:
        for kind in ["i2", "f4", "f8"]:
            values = rng.normal(0, 300, (60000, 4)).astype(kind)
            savemat(at("a.mat"), {"note": "x", "data": values.T, "fs": 512.0}, do_compression=compressed)
            check(at("a.mat"), values, 512)
    values = rng.normal(0, 50, (5000, 6))
    values[100:130, 2] = np.nan
    np.savetxt(at("columns.txt"), values)
    check(at("columns.txt"), values, 250, "--sample-rate", "250")
    np.savetxt(at("rows.csv"), values.T, delimiter=",")
    check(at("rows.csv"), values, 250, "--sample-rate", "250")
    np.savetxt(at("timed.csv"), np.c_[np.arange(5000) / 256, values], ["%.3f"] + ["%.17g"] * 6, ",", header="time,a,b,c,d,e,f")
    check(at("timed.csv"), values, 256)
    chipbench("neural", "export", at("timed.csv"), "--out", at("out.csv"))
    np.testing.assert_allclose(np.genfromtxt(at("out.csv"), delimiter=",", skip_header=1)[:, 1:], values, rtol=1e-11)


def check_public(data):
    path = f"{data}/neural/brainvision/test.vhdr"
    raw = mne.io.read_raw_brainvision(path, verbose="error")
    check(path, 1e6 * raw.get_data()[:26].T, 1000, "--channels", "1-26")
    marks = chipbench("inspect", path)["annotations"]
    assert [mark["text"] for mark in marks][-13:] == list(raw.annotations.description)[-13:]
    np.testing.assert_allclose([mark["onsetS"] for mark in marks][-13:], raw.annotations.onset[-13:])
    for trial in "123":
        path = f"{data}/neural/spikes/starling_trial{trial}.wav"
        rate, values = wavfile.read(path)
        check(path, values[:, None], rate)


if "--fixtures" in sys.argv:
    write_fixtures()
else:
    check_arrays()
    check_public(sys.argv[1] if len(sys.argv) > 1 else "../shared/data")
    print(f"{len(checked)} files agree.")
