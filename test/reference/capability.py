"""Mean, deviation, Cpk and the yield's interval of a CSV report, with NumPy and SciPy."""
import csv
import json
import sys

import numpy as np
from scipy.stats import binomtest

with open(sys.argv[1], encoding="utf-8-sig", newline="") as file:
    rows = list(csv.DictReader(file))

metrics = {}
for name in dict.fromkeys(row["metric"] for row in rows):
    own = [row for row in rows if row["metric"] == name]
    values = np.array([float(row["value"]) for row in own])
    low, high = float(own[0]["minimum"] or "-inf"), float(own[0]["maximum"] or "inf")
    mean, deviation = values.mean(), values.std(ddof=1)
    cpk = min(high - mean, mean - low) / (3 * deviation)
    metrics[name] = {"mean": mean, "deviation": deviation, "cpk": cpk}

outcomes = list({row["die"]: row["outcome"] for row in rows}.values())
interval = binomtest(outcomes.count("pass"), len(outcomes)).proportion_ci(method="wilson")
print(json.dumps({"metrics": metrics, "interval": list(interval)}))
