"""The result of a match."""
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rayster import _arrays, _core


class Report:
    """What `Scene.match` found. `str` gives it in words, and a notebook shows its picture.

    Attributes:
        ok: Whether every pixel is accounted for.
        picture: (H, W, 3) uint8: both images and the class of each pixel, side by side.
    """

    def __init__(self, ok: bool, text: str, json_text: str, picture: NDArray[np.uint8]) -> None:
        self.ok = ok
        self.picture = picture
        self._text = text
        self._json = json_text

    @property
    def causes(self) -> list[str]:
        """The names of the mistakes, such as "pixel-offset". `to_dict` has their numbers."""
        return [cause["cause"] for cause in self.to_dict().get("causes", [])]

    def to_dict(self) -> dict[str, Any]:
        """What `rayster match --json` prints."""
        return dict(json.loads(self._json))

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def __repr__(self) -> str:
        return str(self)

    def _repr_png_(self) -> bytes | None:
        if self.picture.size == 0:
            return None
        return _core.encode_png(_arrays.packed(self.picture, np.uint8))
