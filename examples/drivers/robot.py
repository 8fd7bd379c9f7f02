#!/usr/bin/env python3
"""A driver for `dispersion-robot run --driver 'python3 robot.py EDGELIST [SECONDS]'`.

Its robot is simulated: it starts on the list's first node, and crosses an edge in SECONDS, or in
one. For a real robot, replace the lines marked MOTORS and SENSORS. docs/own-robot.md has the rules.
"""
import queue
import random
import re
import shlex
import sys
import threading
import time
from typing import Dict, List, Optional, Tuple

RUN_SECONDS = 0.5  # A RUN lets the robot drive for this long.
TICK_SECONDS = 0.01

# For each junction and port: the junction at the other end, and the port there.
Track = Dict[str, List[Tuple[str, int]]]


def read_track(path: str) -> Track:
    """Numbers ports as the station does: in the file's order. `b a` after `a b` is no new edge."""
    track: Track = {}
    unpaired: List[Tuple[str, str]] = []
    with open(path, encoding="utf-8-sig") as lines:
        for line in lines:
            words = shlex.split(line.replace(",", " "), comments=True)
            if len(words) == 1:
                raise ValueError(f"expected two names, but found {line.strip()!r}")
            if not words:
                continue
            here, there = words[:2]
            if here != there and (there, here) in unpaired:
                unpaired.remove((there, here))
                continue
            unpaired.append((here, there))
            out, back = track.setdefault(here, []), track.setdefault(there, [])
            port = len(out)
            out.append((there, len(back) + (here == there)))
            back.append((here, port))
    if not track:
        raise ValueError("it has no edges")
    return track


class Robot:
    def __init__(self, track: Track, seconds: float) -> None:
        self.track = track
        self.seconds = seconds
        self.junction = next(iter(track))  # SENSORS: find out where the robot stands.
        self.entry_port: Optional[int] = None
        self.greeted = False
        self.order = 0  # The number of the last GO.
        self.port: Optional[int] = None  # Set while that move is unfinished.
        self.driven = 0.0  # The share of it that is done.
        self.fault = ""
        self.may_drive_until = 0.0

    def hear(self, line: str) -> Optional[str]:
        """Returns the answer, if the line is one that we know."""
        go = re.fullmatch(r"GO ([0-9]+) ([0-9]+)", line)
        if line.startswith("HELLO "):
            # A simulated robot is back at its junction. A real one may have to report a fault.
            self.greeted, self.order, self.port, self.fault = True, 0, None, ""
            self.may_drive_until = 0.0
            return "HELLO 1 COIN"
        if not self.greeted:
            return "BOOT"
        if line == "COIN":
            return "COIN " + random.choice("HT")
        if line in ("RUN", "HOLD"):
            self.may_drive_until = time.monotonic() + RUN_SECONDS if line == "RUN" else 0.0
        elif go and int(go[1]) != self.order and self.port is None:
            self.order, self.driven, self.may_drive_until = int(go[1]), 0.0, 0.0
            if int(go[2]) < len(self.track[self.junction]):
                self.port = int(go[2])
            else:
                self.fault = f"there is no port {go[2]}"
        elif not go and line != "WHERE":
            return None
        return self.status()

    def status(self) -> str:
        if self.fault:
            return "FAULT " + self.fault
        if self.port is not None:
            return f"MOVING {self.order} {int(100 * self.driven)}"
        entry = "-" if self.entry_port is None else self.entry_port
        return f"AT {self.order} {len(self.track[self.junction])} {entry} {self.junction}"

    def drive(self, elapsed: float) -> None:
        """One step of the control loop. It must never block."""
        if self.port is None or time.monotonic() >= self.may_drive_until:
            return  # MOTORS: off.
        self.driven += elapsed / self.seconds  # MOTORS: steer along the edge of self.port.
        if self.driven >= 1:
            # MOTORS: park out of the way. SENSORS: read the junction and the entry port.
            self.junction, self.entry_port = self.track[self.junction][self.port]
            self.port = None


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit("Usage: robot.py EDGELIST [SECONDS]")
    try:
        seconds = max(TICK_SECONDS, float(sys.argv[2])) if len(sys.argv) == 3 else 1.0
        robot = Robot(read_track(sys.argv[1]), seconds)
    except (OSError, ValueError) as problem:
        sys.exit(f"{sys.argv[1]}: {problem}")
    lines: "queue.Queue[Optional[bytes]]" = queue.Queue()

    def read() -> None:
        for raw in open(sys.stdin.fileno(), "rb", buffering=0, closefd=False):
            lines.put(raw)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    last = time.monotonic()
    while True:
        now = time.monotonic()
        robot.drive(now - last)
        last = now
        try:
            line = lines.get(timeout=TICK_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            return  # MOTORS: off. The bridge has ended.
        answer = robot.hear(line.decode(errors="replace").strip())
        if answer:
            sys.stdout.buffer.write(answer.encode() + b"\n")
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass  # MOTORS: off. Ctrl-C reaches the driver as well as the bridge.
