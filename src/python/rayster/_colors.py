"""Colours from arrays. Integers are sRGB-encoded, as in image files, and floats are linear."""
import os

import numpy as np
from numpy.typing import ArrayLike

from rayster import _arrays, _core
from rayster._arrays import Array, PathLike


def _fractions(array: Array, name: str) -> Array:
    """From 0 to 1, with alpha."""
    top = 1 if array.dtype.kind == "f" else 65535 if array.dtype == np.uint16 else 255
    if array.dtype.kind == "i" and array.size and array.max() <= 1:
        top = 1  # a list such as [1, 0, 0]
    if not np.all((array >= 0) & (array <= top)):
        raise ValueError(f"{name}: expected floats from 0 to 1, or integers from 0 to 255")
    rgba = np.ones(array.shape[:-1] + (4,), np.float32)
    rgba[..., :array.shape[-1]] = array / top
    return rgba


def vertex_colors(colors: ArrayLike, count: int) -> Array:
    """(count, 4) linear floats, from a colour for each vertex or one for all."""
    array = _arrays.numbers(colors, "colors")
    if array.shape in ((3,), (4,)):
        array = np.broadcast_to(array, (count, len(array)))
    rgba = _fractions(_arrays.rows(array, "colors", 3, 4), "colors")
    if array.dtype.kind != "f":
        rgb = rgba[:, :3]
        rgb[:] = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4).clip(0, 1)
    return rgba


def texture(image: ArrayLike | PathLike) -> Array:
    """(H, W, 4) sRGB bytes."""
    if isinstance(image, (str, bytes, os.PathLike)):
        return np.asarray(_core.load_texture(_arrays.path_bytes(image)))
    if hasattr(image, "convert"):  # Pillow's, which may hold indices into a palette
        image = image.convert("RGBA")
    array = _arrays.numbers(image, "texture")
    if array.ndim == 2:
        array = array[..., None]
    if array.ndim != 3 or array.shape[2] not in (1, 3, 4):
        raise ValueError(
            f"texture: expected the shape (H, W), (H, W, 3) or (H, W, 4), not {array.shape}")
    if array.shape[2] == 1:
        array = np.broadcast_to(array, array.shape[:2] + (3,))
    if array.dtype == np.uint8:
        pixels = np.full(array.shape[:2] + (4,), 255, np.uint8)
        pixels[..., :array.shape[2]] = array
        return pixels
    rgba = _fractions(array, "texture")
    if array.dtype.kind == "f":
        rgb = rgba[..., :3]
        rgb[:] = np.where(rgb <= 0.0031308, 12.92 * rgb, 1.055 * rgb ** (1 / 2.4) - 0.055)
    return _arrays.packed(np.round(255 * rgba), np.uint8)
