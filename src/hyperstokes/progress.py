"""Progress of long computations. It goes to whoever listens: a job's log, the explorer, or nobody."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from statistics import median
from typing import TypeVar

Item = TypeVar("Item")
INTERVAL_SECONDS = 2.0
RECENT = 25  # the estimate goes by this many of the latest items
FEWEST = 5  # and waits for this many, since the first ones pay for the set-up

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)
_checkpoint: ContextVar[Callable[[], None] | None] = ContextVar("checkpoint", default=None)


@contextmanager
def listening(listener: Callable[[str], None] | None, checkpoint: Callable[[], None] | None = None) -> Iterator[None]:
    """Lines go to `listener`. `checkpoint` is called before every item, and may raise to stop the work."""
    tokens = _listener.set(listener), _checkpoint.set(checkpoint)
    try:
        yield
    finally:
        _listener.reset(tokens[0])
        _checkpoint.reset(tokens[1])


def report(line: str) -> None:
    if listener := _listener.get():
        listener(line)


def with_progress(items: Sequence[Item], label: str, interval: float = INTERVAL_SECONDS) -> Iterator[Item]:
    """The items; every `interval` seconds a line says how many are done and about how long the rest will take."""
    start = reported = last = time.monotonic()
    durations, checkpoint = [], _checkpoint.get()
    for done, item in enumerate(items, 1):
        if checkpoint:
            checkpoint()
        yield item
        now = time.monotonic()
        durations.append(now - last)
        last = now
        if done == len(items):
            report(f"{label}: {done}/{done} done in {now - start:.1f} s")
        elif now - reported >= interval:
            left = duration(median(durations[-RECENT:]) * (len(items) - done))
            report(f"{label}: {done}/{len(items)}" + (f", about {left} left" if done >= FEWEST else ""))
            reported = now


def with_bar(items: Sequence[Item], label: str) -> Iterable[Item]:
    """The same, and for a caller in a terminal or a notebook, whom nobody else tells, a bar once the work is long."""
    if _listener.get() or _checkpoint.get():
        return with_progress(items, label)
    from tqdm.auto import tqdm

    return tqdm(items, label, delay=INTERVAL_SECONDS, leave=False, disable=None)


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.0f} h"
