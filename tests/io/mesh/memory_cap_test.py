"""Small files that claim gigabytes are judged before the memory is asked for."""
import gzip
import io
import json
import resource
import struct
import subprocess
import zipfile
import zlib

import pytest

CAP = 600 << 20  # of address space; each claim below is a gigabyte or more
SIDE = 16383


def info_under_cap(folder, files):
    for name, contents in files.items():
        (folder / name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return subprocess.run(["rayster", "info", next(iter(files))], cwd=folder, capture_output=True,
                          text=True, errors="replace",
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)))


def gigabyte_of_blanks():
    """As a raw DEFLATE stream, with no end."""
    packer = zlib.compressobj(wbits=-15)
    return (packer.compress(b" " * 2**20) + packer.flush(zlib.Z_FULL_FLUSH)) * 1024


def package(model, raw=False):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as opened:
        opened.writestr("3D/3dmodel.model", model)
    stored = bytearray(archive.getvalue())
    if raw:  # it is said to be compressed, and to expand to a gigabyte
        for method in 8, stored.rindex(b"PK\1\2") + 10:
            stored[method] = 8
            struct.pack_into("<I", stored, method + 14, 2**30)
    return bytes(stored)


def doubling_components():
    objects = "".join(f'<object id="{i}"><components>' + f'<component objectid="{i + 1}"/>' * 2
                      + "</components></object>" for i in range(40))
    return package(f'<model><resources>{objects}<object id="40"/></resources>'
                   '<build><item objectid="0"/></build></model>')


def png(rows=b""):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">IIB4x", SIDE, SIDE, 1))
            + chunk(b"IDAT" + zlib.compress(rows)) + chunk(b"IEND"))


def tiff(side, more):
    tags = {256: side, 257: side, 258: 8, 259: 8, 262: 1, **more}
    return (b"II*\0" + struct.pack("<IH", 8, len(tags)) + b"".join(
        struct.pack("<HHII", tag, 4, 1, value) for tag, value in sorted(tags.items())) + bytes(40))


def exr():
    window = struct.pack("<4i", 0, 0, SIDE - 1, SIDE - 1)
    attributes = [("channels", "chlist", b"Y\0" + struct.pack("<i4xii", 1, 1, 1) + b"\0"),
                  ("compression", "compression", b"\4"), ("dataWindow", "box2i", window),
                  ("displayWindow", "box2i", window), ("lineOrder", "lineOrder", b"\0")]
    return b"v/1\1\2\0\0\0" + b"".join(
        f"{name}\0{kind}\0".encode() + struct.pack("<i", len(value)) + value
        for name, kind, value in attributes) + b"\0" + struct.pack("<Q", 300) * 512


def gltf():
    return json.dumps({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 72000000}],
        "bufferViews": [{"buffer": 0, "byteLength": 3}],
        "buffers": [{"byteLength": 3, "uri": "data:application/octet-stream;base64,AAAA"}]})


PLY = ("ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty char x\nproperty char y\n"
       "property char z\nelement face 1\nproperty list uint int vertex_index\nend_header\n")
SKY = '{"objects": [], "environment": {"map": "sky"}}'
REFUSED = {
    "ply rows": ({"a.ply": PLY.format(70000000)}, "has room for"),
    "ply list": ({"a.ply": PLY.format(1).encode() + b"abc\xff\xff\xff\x7f"}, "cannot hold"),
    "stl": ({"a.stl": bytes(80) + struct.pack("<I", 24000000) + bytes(50)}, "has room for"),
    "off": ({"a.off": "OFF 70000000 24000000 0\n0 0 0\n"}, "ends early"),
    "obj": ({"a.obj": "v 0 0 0\nf 1 1 2000000000\n"}, "there are 1"),
    "gltf": ({"a.gltf": gltf()}, "accessors[0]"),
    "glb": ({"a.glb": b"glTF" + struct.pack("<III", 2, 20, 2**31) + b"JSON"}, "past the file"),
    "collada": ({"a.dae": '<COLLADA version="1.4.1"><library_geometries><geometry id="g"><mesh>'
                 '<source id="p"><float_array id="a" count="4000000000">0</float_array></source>'
                 "</mesh></geometry></library_geometries></COLLADA>"}, "too much memory"),
    "gzip": ({"a.obj.gz": gzip.compress(b"")[:10] + gigabyte_of_blanks()}, "expand to over"),
    "3mf archive": ({"a.3mf": package(gigabyte_of_blanks(), raw=True)}, "expands to far more"),
    "3mf components": ({"a.3mf": doubling_components()}, "instances"),
    "hdr": ({"a.json": SKY, "sky": f"#?RADIANCE\n\n-Y {SIDE} +X {SIDE}\n"}, "sky"),
    "exr sky": ({"a.json": SKY, "sky": exr()}, "sky"),
}
LEFT_OUT = {
    "png": (png(), "too few"),
    "tga": (b"\0\0\x0a" + bytes(9) + struct.pack("<HHBB", SIDE, SIDE, 32, 0), "too few"),
    "webp": (b"RIFF" + struct.pack("<I", 32) + b"WEBPVP8L" + struct.pack(
        "<IBI", 20, 0x2f, (SIDE - 1) * (1 + (1 << 14))) + bytes(15), "too few"),
    "tiff": (tiff(SIDE, {273: 8, 279: 20}), "too few"),
    "tiff tiles": (tiff(4, {322: 32768, 323: 32768, 324: 8, 325: 20}), "too large"),
    "exr": (exr(), "too few"),
}


def textured(image):
    return {"a.obj": "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
            "a.mtl": "newmtl m\nmap_Kd image\n", "image": image}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_model_is_refused(tmp_path, kind):
    files, words = REFUSED[kind]
    outcome = info_under_cap(tmp_path, files)
    assert (outcome.returncode, outcome.stderr.count("\n")) == (2, 1), outcome.stderr
    assert words in outcome.stderr


@pytest.mark.parametrize("kind", LEFT_OUT)
def test_a_texture_is_left_out(tmp_path, kind):
    image, words = LEFT_OUT[kind]
    outcome = info_under_cap(tmp_path, textured(image))
    assert (outcome.returncode, outcome.stderr.count("\n")) == (0, 1), outcome.stderr
    assert words in outcome.stderr


def test_the_cap_stops_a_sound_file_that_needs_more(tmp_path):
    outcome = info_under_cap(tmp_path, textured(png(bytes(SIDE * (1 + (SIDE + 7) // 8)))))
    assert outcome.returncode == 3 and "memory" in outcome.stderr
