"""Textures as other programs write them. OpenImageIO and OpenCV make the files."""
from pathlib import Path

import cv2
import numpy as np
import OpenImageIO as oiio
import pytest

SIZE = 24  # no multiple of a tile
CAMERA = """{"eye": [0.5, 0.5, 1], "target": [0.5, 0.5, 0],
             "projection": {"type": "orthographic", "height": 1}}"""
BYTES = np.random.default_rng(3).integers(0, 256, (SIZE, SIZE, 4), dtype=np.uint8)
BYTES[..., 3] = np.where(BYTES[..., 3] < 128, 60, 200)


def linear(encoded):
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def write(name, pixels, kind, tile=0, **attributes):
    spec = oiio.ImageSpec(SIZE, SIZE, pixels.shape[2], kind)
    spec.tile_width = spec.tile_height = tile
    for key, value in attributes.items():
        spec.attribute(key.replace("__", ":"), value)
    out = oiio.ImageOutput.create(name)
    assert out.open(name, spec) and out.write_image(np.ascontiguousarray(pixels)) and out.close()


def square_wearing(statements):
    Path("a.mtl").write_text(f"newmtl m\n{statements}\n")
    Path("a.obj").write_text("mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
                             "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n")


def texels_with(run, statements):
    """The albedo at one pixel for each texel, as the nearest sRGB bytes."""
    square_wearing(statements)
    Path("c.json").write_text(CAMERA)
    assert run(f"render a.obj --camera c.json --size {SIZE}x{SIZE} --albedo a.npy").stderr == ""
    return np.abs(np.load("a.npy")[..., None] - linear(np.arange(256) / 255)).argmin(-1)


LINEAR = linear(BYTES[..., :3] / 255).astype(np.float32)


@pytest.mark.parametrize("name, pixels, kind, options", [
    ("t.tif", BYTES[..., :3], "uint8", {"compression": "lzw"}),
    ("t.tif", BYTES[..., :3], "uint16", {"compression": "zip", "tile": 16}),
    ("t.tif", LINEAR, "float", {"tile": 16}),
    ("t.tif", LINEAR, "half", {"planarconfig": "separate", "tiff__half": 1}),
    ("t.exr", LINEAR, "half", {"compression": "piz"}),
    ("t.exr", LINEAR, "float", {"tile": 16}),
])
def test_each_format_gives_the_same_texels(run, name, pixels, kind, options):
    write(name, pixels, kind, **options)
    assert (texels_with(run, f"map_Kd {name}") == BYTES[..., :3]).all()


@pytest.mark.parametrize("name", ["t.webp", "t.tif", "t.exr"])
def test_alpha_cuts_holes_and_leaves_the_colour(run, name):
    alpha = BYTES[..., 3:] / 255
    if name == "t.webp":
        cv2.imwrite(name, BYTES[..., [2, 1, 0, 3]], [cv2.IMWRITE_WEBP_QUALITY, 101])
    elif name == "t.tif":
        write(name, BYTES, "uint8", oiio__UnassociatedAlpha=1)
    else:
        write(name, np.dstack([LINEAR * alpha, alpha]).astype(np.float32), "float")
    texels = texels_with(run, f"map_Kd {name}\nmap_d {name}")
    assert (texels == BYTES[..., :3] * (alpha > 0.5)).all()


def test_floats_that_are_no_colour_stay_linear(run):
    write("t.exr", np.full((SIZE, SIZE, 1), 0.4, np.float32), "float")  # 0.67 in sRGB
    assert not texels_with(run, "map_d t.exr").any()


@pytest.mark.parametrize("ending", ["png", "jpg", "tga", "bmp", "webp", "tif", "exr"])
def test_a_cut_texture_is_one_warning(run, ending):
    file = Path(f"t.{ending}")
    write(file.name, BYTES[..., :3], "uint8")
    square_wearing(f"map_Kd {file}")
    assert run("info a.obj").stderr == ""
    whole = file.read_bytes()
    after_pixels = 495 + 26 if ending == "tga" else 0  # its extension area and its footer
    for size in len(whole) // 2, len(whole) - after_pixels - 40:
        file.write_bytes(whole[:size])
        said = run("info a.obj").stderr
        assert said.count("\n") == 1 and f"a texture is left out: {file}" in said


def test_depth_decodes_no_colour_and_still_writes_over_none(run):
    square_wearing("map_Kd t.png")
    Path("t.png").write_text("damaged")
    Path("s.json").write_text('{"objects": [{"mesh": "a.obj"}], "environment": {"map": "t.png"}}')
    assert run("render s.json --size 8x8 --depth d.npy").stderr == ""
    run("render a.obj --size 8x8 --depth t.png", status=2)
