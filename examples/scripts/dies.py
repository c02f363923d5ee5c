"""Locks the PLL of three virtual dies through --json, and writes one report: python3 dies.py

It needs only the standard library, and `chipbench` on the path.
"""

import json
import shutil
import subprocess
import sys

LIMIT_FAILED = 1


class ChipbenchError(Exception):
    """`status` is 2 for bad input, 3 for a bench fault and 130 for a cancel."""

    def __init__(self, status, code, message):
        super().__init__(message)
        self.status, self.code = status, code


def chipbench(*words):
    """Returns the command's JSON. A missed limit is a result; any other failure raises."""
    # On Windows the command is a batch file, which only `which` finds.
    program = shutil.which("chipbench") or sys.exit("chipbench is not on the path; install it.")
    done = subprocess.run(
        [program, *map(str, words), "--json"], stdout=subprocess.PIPE, encoding="utf-8"
    )
    document = json.loads(done.stdout)
    if done.returncode not in (0, LIMIT_FAILED):
        raise ChipbenchError(done.returncode, **document["error"])
    return document


if __name__ == "__main__":
    runs = []
    for seed in (1, 2, 3):
        # For a real board: "--port", "/dev/ttyUSB0" or "--port", "COM3".
        run = chipbench("pll", "lock", "--port", "virtual", "--seed", seed, "--die", f"D{seed}")
        print(f"{run['die']}: DAC code {run['metrics']['dacCode']['value']}, {run['source']}")
        runs.append(run["id"])
    chipbench("report", *runs, "--out", "dies.csv")

    try:
        chipbench("reg", "write", "ch0.lut3=999", "--port", "virtual")
    except ChipbenchError as error:
        print(f"Refused ({error.code}): {error}")
