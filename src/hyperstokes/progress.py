"""Progress lines for a job's log."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
INTERVAL_SECONDS = 2.0


def with_progress(items: Sequence[Item], label: str, interval: float = INTERVAL_SECONDS) -> Iterator[Item]:
    """The items; every `interval` seconds a line says how many are done and about how long the rest will take."""
    start = reported = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if done == len(items):
            print(f"{label}: {done}/{done} done in {now - start:.1f} s", flush=True)
        elif now - reported >= interval:
            left = (now - start) * (len(items) - done) / done
            print(f"{label}: {done}/{len(items)}, about {left:.0f} s left", flush=True)
            reported = now
