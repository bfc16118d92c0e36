"""Writes the image 1 + x + 16 y, 12 wide and 5 high, as other people's programs do. Colour files
hold it in red, half of it in green and a quarter in blue."""

import os

import cv2
import numpy as np
import OpenImageIO as oiio

os.environ["OPENCV_IO_ENABLE_OPENEXR"] = "1"

grey = (1 + np.arange(12) + 16 * np.arange(5)[:, None]).astype(np.float32)
rgb = np.dstack([grey, grey / 2, grey / 4])


def write_exr(file, pixels, names, kind, tile=0, frame=(12, 5)):
    spec = oiio.ImageSpec(12, 5, len(names), kind)
    spec.channelnames = names
    spec.tile_width = spec.tile_height = tile
    spec.full_width, spec.full_height = frame
    out = oiio.ImageOutput.create(file)
    assert out.open(file, spec) and out.write_image(pixels) and out.close()


for name in ("float16", "float32", "float64", "uint16", "int64"):
    np.save(name + ".npy", grey.astype(name))
np.save("big-endian.npy", grey.astype(">f4"))
np.save("fortran.npy", np.asfortranarray(grey))
np.save("column.npy", grey[..., None])
np.save("color.npy", rgb)
np.save("complex.npy", grey.astype(complex))
for ending in ("exr", "pfm"):
    cv2.imwrite("grey." + ending, grey)
for ending in ("exr", "pfm", "hdr"):
    cv2.imwrite("color." + ending, rgb[..., ::-1])
cv2.imwrite("grey.png", grey.astype(np.uint16))
cv2.imwrite("color.png", rgb[..., ::-1].astype(np.uint16))
cv2.imwrite("8-bit.png", grey.astype(np.uint8))
write_exr("tiled-half.exr", rgb, ("R", "G", "B"), oiio.HALF, tile=4)
write_exr("z.exr", np.dstack([0 * rgb, grey]), ("R", "G", "B", "Z"), oiio.FLOAT)
write_exr("layer.exr", np.dstack([0 * grey, grey]), ("View.Mist.Z", "View.Depth.Z"), oiio.FLOAT)
write_exr("speck.exr", grey[..., None], ("Z",), oiio.FLOAT, frame=(16384, 16384))
passes = ("AO.R", "AO.G", "AO.B", "Combined.R", "Combined.G", "Combined.B")
passes += ("Denoising Depth.Z", "Depth.Z")
layers = np.dstack([0 * rgb, rgb, 0 * grey, grey])
write_exr("passes.exr", layers, ["View." + name for name in passes], oiio.FLOAT)

cv2.imwrite("8-bit-rgb.png", np.dstack([grey] * 3).astype(np.uint8))
np.save("batch.npy", grey[None])
np.save("batch-of-planes.npy", grey[None, None])
np.save("three.npy", np.asfortranarray(np.dstack([grey] * 3)))
np.save("three-planes.npy", np.stack([grey] * 3))
np.save("red.npy", np.dstack([grey, 0 * grey, 0 * grey, 0 * grey + 1]))
np.savez("only.npz", grey)
np.savez_compressed("named.npz", color=rgb, depth=grey)
np.savez("two.npz", grey, grey)
cv2.imwrite("float32.tiff", grey)
cv2.imwrite("uint16.tiff", grey.astype(np.uint16))
cv2.imwrite("color.tiff", rgb.astype(np.uint16))
spec = oiio.ImageSpec(12, 5, 3, oiio.FLOAT)
spec.tile_width = spec.tile_height = 16
spec.attribute("planarconfig", "separate")
out = oiio.ImageOutput.create("tiled-planes.tiff")
assert out.open("tiled-planes.tiff", spec) and out.write_image(np.dstack([grey] * 3))
assert out.close()

# These hold 0.9 + 0.00123 x + 0.00071 y instead, 40 wide and 30 high.
fraction = 0.9 + 0.00123 * np.arange(40) + 0.00071 * np.arange(30)[:, None]


def digits(base, count):
    """The most significant first."""
    whole = (fraction * base ** count).astype(np.int64)
    return np.dstack([whole // base ** i % base for i in reversed(range(count))]).astype(np.uint8)


for name, rgba in {"rgba": digits(256, 4), "abgr": digits(256, 4)[..., ::-1],
                   "255": digits(255, 4),
                   "float": fraction.astype("<f4")[..., None].view(np.uint8)}.items():
    cv2.imwrite(f"packed-{name}.png", rgba[..., [2, 1, 0, 3]])
cv2.imwrite("packed-bgr.png", digits(256, 3))
np.save("packed-rgba.npy", digits(256, 4))
