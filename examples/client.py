#!/usr/bin/env python3
"""A client for docs/protocol.md that uses none of chipbench's code. It needs pyserial.

    chipbench virtual cht16 --port tcp://127.0.0.1:5555
    python3 examples/client.py socket://127.0.0.1:5555
"""
import os
import struct
import sys
import zlib

import serial

HELLO, BATCH, STREAM, WINDOW = 0x01, 0x02, 0x03, 0x90


def frame(kind, sequence, payload):
    body = bytes([kind, sequence]) + payload
    body += struct.pack("<I", zlib.crc32(body))
    wire = b""
    for run in body.split(b"\0"):
        while len(run) >= 254:
            wire, run = wire + b"\xff" + run[:254], run[254:]
        wire += bytes([len(run) + 1]) + run
    return wire + b"\0"


def unframe(wire):
    """Returns (type, sequence, payload), or None for a damaged frame."""
    body = b""
    while wire:
        code = wire[0]
        body, wire = body + wire[1:code], wire[code:]
        if wire and code != 0xFF:
            body += b"\0"
    if len(body) >= 6 and struct.pack("<I", zlib.crc32(body[:-4])) == body[-4:]:
        return body[0], body[1], body[2:-4]


class Board:
    def __init__(self, port):
        self.port = serial.serial_for_url(port, 1_000_000, timeout=0.5)
        self.sequence = 0

    def frames(self):
        while (wire := self.port.read_until(b"\0")).endswith(b"\0"):
            if found := unframe(wire[:-1]):
                yield found

    def request(self, kind, payload):
        self.sequence = (self.sequence + 1) % 256
        for _ in range(5):
            self.port.write(b"\0" + frame(kind, self.sequence, payload))
            for reply_kind, sequence, reply in self.frames():
                if (reply_kind, sequence) == (kind | 0x80, self.sequence):
                    if reply[0] != 0:
                        sys.exit(f"The board answered with status {reply[0]}.")
                    return reply[1:]
        sys.exit("The board does not answer.")


def first_coefficients(data):
    """Channel 0 in CHT mode: its 13 words start with 8 coefficients of 16 bits."""
    return struct.unpack(">8h", data[2:18])


if __name__ == "__main__":
    board = Board(sys.argv[1])
    identity = board.request(HELLO, os.urandom(4))[4:]
    print("chip:", identity[13 : 13 + identity[12]].decode())

    reply = board.request(BATCH, struct.pack("<BII", 2, 0, 0x12345678) + struct.pack("<BI", 1, 0))
    print("scratch register:", hex(struct.unpack("<HI", reply)[1]))

    board.request(STREAM, bytes([1, 7]))
    window = next(payload for kind, tag, payload in board.frames() if (kind, tag) == (WINDOW, 7))
    print("window", struct.unpack("<I", window[:4])[0], "of ch0:", first_coefficients(window[5:]))
    board.request(STREAM, bytes([0, 7]))
