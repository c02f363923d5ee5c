#!/usr/bin/env python3
"""Holds each imported field of an SVD without clusters against ElementTree. Not part of `npm test`.

    python3 test/reference/svd.py FILE.svd...
"""
import json
import os
import subprocess
import sys
from xml.etree import ElementTree

CLI = os.path.join(os.path.dirname(__file__), "..", "..", "out", "main", "cli.js")


def places(path):
    """(address, lowest bit, width, reset) of every field, and its name."""
    peripherals = {p.findtext("name"): p for p in ElementTree.parse(path).iter("peripheral")}
    for name, peripheral in peripherals.items():
        for register in peripherals[peripheral.get("derivedFrom", name)].iter("register"):
            number = lambda tag, usual: int(register.findtext(tag, usual), 0)
            first = int(peripheral.findtext("baseAddress"), 0) + number("addressOffset", None)
            ranges = [
                (field.findtext("name"), field.findtext("bitRange", "").strip("[]") or "%s:%s" % (field.findtext("msb"), field.findtext("lsb")))
                for field in register.iter("field")
            ]
            for index in range(number("dim", "1")):
                for field, bits in ranges or [("", "31:0")]:
                    high, low = map(int, bits.split(":"))
                    width = high - low + 1
                    reset = number("resetValue", "0") >> low & (2**width - 1)
                    address = first + index * number("dimIncrement", "0")
                    yield (address, low, width, reset), f"{name}.{register.findtext('name')}.{field}"


for path in sys.argv[1:]:
    listed = subprocess.run(["node", CLI, "reg", "list", "--chip", path, "--json"], capture_output=True, check=True)
    ours = {(f["address"], f["lowestBit"], f["widthBits"], f["reset"]) for f in json.loads(listed.stdout)}
    theirs = list(places(path))
    extra = ours - {place for place, _ in theirs}
    print(f"{os.path.basename(path)}: {len(ours)} of {len(theirs)} fields, {len(extra)} wrong")
    print("  left out:", *[name for place, name in theirs if place not in ours])
    if extra:
        sys.exit(1)
