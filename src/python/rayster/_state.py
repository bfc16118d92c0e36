"""What a Scene and its Objects share: the library's scene, its renderer, and one call at a time."""
import os
import threading
from collections.abc import Callable
from typing import Any

from rayster import _calls, _core
from rayster._calls import Progress, Result


class SceneState:
    def __init__(self, scene: _core.Scene, device: int | None) -> None:
        self._scene = scene
        self._device = device
        self._renderer: _core.Renderer | None = None
        self._lock = threading.Lock()
        self._process = os.getpid()
        self._waiting: set[int] = set()  # the threads that are inside `run`

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.run(lambda call, scene: scene.to_bytes()), self._device)

    def __enter__(self) -> _core.Scene:
        """For calls that take no time."""
        self._refuse_reentry()
        self._own_lock().acquire()
        return self._scene

    def __exit__(self, *error: object) -> None:
        self._lock.release()

    def run(self, work: Callable[[_core.Call, _core.Scene], Result],
            progress: Progress = False) -> Result:
        def in_turn(call: _core.Call) -> Result:
            with self._own_lock():
                if call.cancelled():
                    raise InterruptedError
                return work(call, self._scene)

        self._refuse_reentry()
        self._waiting.add(threading.get_ident())
        try:
            return _calls.run(in_turn, progress)
        finally:
            self._waiting.discard(threading.get_ident())

    def renderer(self, call: _core.Call) -> _core.Renderer:
        """Only inside `run`. It is made late, so that a process may fork until it renders."""
        if self._renderer is None:
            self._renderer = _core.Renderer(call, self._device)
        return self._renderer

    def _own_lock(self) -> threading.Lock:
        if self._process != os.getpid():  # a thread that the fork left behind may hold the old one
            self._lock, self._process = threading.Lock(), os.getpid()
        return self._lock

    def _refuse_reentry(self) -> None:
        if threading.get_ident() in self._waiting and self._process == os.getpid():
            raise RuntimeError("a scene cannot be used from its own progress callback")


def _restore(data: bytes, device: int | None) -> SceneState:
    return SceneState(_core.Scene.from_bytes(data), device)
