"""Runs a call into the library so that Ctrl-C, progress and warnings work as Python users expect.

Python handles signals only on the main thread, between its own steps, and some of the library's
steps are long: reading a file, building a BVH, compiling a shader. So the main thread only waits,
while another makes the call. An interrupted call is told to stop, and ends by itself.
"""
import inspect
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar, Union

from rayster import _core

Result = TypeVar("Result")
Progress = Union[bool, Callable[[float], object]]


class _Bar:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._line = ""

    def __call__(self, fraction: float) -> None:
        passed = time.monotonic() - self._start
        when = f"{passed / fraction - passed:.0f} s left" if 0 < fraction < 1 else f"{passed:.1f} s"
        line = f"[{'#' * int(30 * fraction):<30}] {fraction:4.0%}  {when}"
        print(f"\r{line:<{len(self._line)}}", end="", file=sys.stderr, flush=True)
        self._line = line

    def close(self) -> None:
        if self._line:
            print(file=sys.stderr, flush=True)


def _warn(messages: list[str]) -> None:
    """As from the first caller outside the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, stacklevel=level)


def _wait_for(work: Callable[[_core.Call], Result], call: _core.Call,
              show: Callable[[float], object] | None) -> Result:
    outcome: Future[Result] = Future()
    ended = threading.Event()

    def run_work() -> None:
        try:
            outcome.set_result(work(call))
        except BaseException as error:
            outcome.set_exception(error)
        ended.set()

    try:
        try:
            # No daemon: the interpreter must not go while the library has work in hand.
            threading.Thread(target=run_work, name="rayster", daemon=False).start()
        except RuntimeError:  # the interpreter is exiting, or the system has no thread left
            run_work()
        while not ended.wait(0.1):
            if show is not None:
                show(call.fraction())
        return outcome.result()
    except BaseException:
        call.cancel()
        raise


def run(work: Callable[[_core.Call], Result], progress: Progress = False) -> Result:
    call = _core.Call()
    bar = _Bar()
    show = progress if callable(progress) else bar if progress else None
    try:
        if show is not None or threading.current_thread() is threading.main_thread():
            result = _wait_for(work, call, show)
        else:
            result = work(call)
        if show is not None:
            show(1.0)
    finally:
        bar.close()
    if messages := call.warnings():
        _warn(messages)
    return result
