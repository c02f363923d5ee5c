"""XGBoost, as the yardstick of the seizure detector.

seizure.py time FEATURES LABELS     seconds to train on uint16 features, stored feature by feature
seizure.py predict MODEL RECORDING  each window's score, from a detector that chipbench saved
"""
import json
import sys
import time

import numpy as np
import xgboost


def time_training(features_path, labels_path):
    labels = np.fromfile(labels_path, np.uint8)
    features = np.fromfile(features_path, np.uint16).reshape(-1, len(labels)).T.astype(np.float32, order='C')
    settings = dict(objective='binary:logistic', tree_method='hist', max_depth=4, nthread=1, base_score=0.5)
    seconds = []
    for _ in range(5):
        started = time.perf_counter()
        matrix = xgboost.DMatrix(features, labels, nthread=1)
        booster = xgboost.train(settings, matrix, 8)
        seconds.append(time.perf_counter() - started)
    accuracy = np.mean((booster.predict(matrix) > 0.5) == labels)
    return dict(seconds=float(np.median(seconds)), accuracy=float(accuracy), version=xgboost.__version__)


def predict(model_path, recording_path):
    import mne
    from scipy.linalg import hadamard

    booster = xgboost.Booster(model_file=model_path)
    raw = mne.io.read_raw_edf(recording_path, verbose='error')
    features = []
    for channel in json.loads(booster.attr('chipbench'))['channels']:
        microvolts = 1e6 * raw.get_data(channel['name'])[0]
        codes = np.floor((microvolts - channel['mean']) * channel['codesPerUnit'] + 0.5).clip(-512, 511)
        windows = codes[: len(codes) // 64 * 64].reshape(-1, 64)
        features.append(np.abs(windows @ hadamard(64)[channel['rows']].T))
    return booster.predict(xgboost.DMatrix(np.hstack(features))).tolist()


if __name__ == '__main__':
    print(json.dumps(dict(time=time_training, predict=predict)[sys.argv[1]](*sys.argv[2:])))
