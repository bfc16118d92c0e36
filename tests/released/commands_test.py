"""The commands, flags, exit statuses, JSON keys and files of version 0.1.0 (commit ccffff3).

Users' scripts rely on all of it. Add to these tests; change one only to correct a wrong result.
That version wrote files/depth.npy, files/id.npy and files/saved-cameras.json.
"""
import json
import pathlib

import numpy as np
import pytest

FILES = pathlib.Path(__file__).parent / "files"
SCENE = FILES / "scene.json"

SCENE_FLAGS = ["--size 8x6", "--camera 0", "--orbit 1", "--ignore-distortion", "--time 1.5",
               "--cull", "--device 0",
               *(f"--depth-mode {mode}" for mode in ("reversed", "zero-to-one", "opengl")),
               *(f"--unproject {way}" for way in ("chain", "inverse", "coefficients", "madd"))]
APPEARANCE_FLAGS = ["--spp 1", "--bounces 2", "--denoise", "--seed 7", "--no-shadows",
                    "--exposure -1.5", *(f"--env {env}" for env in ("none", "studio", "1,1,0.5")),
                    *(f"--tonemap {curve}" for curve in ("neutral", "aces", "none")),
                    *(f"--view {view}" for view in ("raytrace", "raster", "hybrid", "pathtrace"))]
FLAGS = {
    "render": [*SCENE_FLAGS, *APPEARANCE_FLAGS, "-o a.png", "--output a.exr", "--depth d.png",
               "--normal n.pfm", "--id i.npy", "--position p.exr", "--albedo b.png",
               "--depth-scale 100", "--write-cameras c.json", "--transparent", "--time-limit 9",
               "--frames 0:1", "--shard 0/1", "--skip-existing"],
    "match": [*SCENE_FLAGS, "--frame 0", "--diff d.png", "--json", "--against given.npy",
              "--depth-scale 1", "--tolerance 0.001", "--subpixel-bits 4"],
    "view": [*SCENE_FLAGS, *APPEARANCE_FLAGS,
             *(f"--view {mode}" for mode in ("split", "match", "depth", "normal"))],
    "info": ["--json"],
}
REPORT = {"verdict": str, "pixels": int, "covered": int, "agree": int, "edge": int,
          "unexplained": int, "median_relative_error": float, "max_relative_error": float}


def assert_keys(actual, expected):
    assert {key: type(actual.get(key)) for key in expected} == expected


def assert_holds(actual, expected):
    """`actual` may have gained keys."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(actual[key], value)
    elif isinstance(expected, list):
        assert len(actual) == len(expected)
        for pair in zip(actual, expected):
            assert_holds(*pair)
    else:
        assert actual == pytest.approx(expected, rel=1e-12, abs=1e-12)


@pytest.mark.parametrize("command", FLAGS)
def test_each_flag_is_listed_and_takes_its_values(command, run):
    listed = run(f"{command} --help").stdout.replace(",", " ").split()
    np.save("given.npy", np.ones((6, 8), np.float32))
    needs = {"render": "--view pathtrace", "match": "--against given.npy"}.get(command, "")
    for flag in FLAGS[command]:
        assert flag.split()[0] in listed
        # The scene is the first thing that is missed, so the flag was understood.
        assert "absent.json" in run(f"{command} absent.json {flag} {needs}", 2).stderr, flag


@pytest.mark.parametrize("command", ["render", "match"])
def test_the_flags_work_together(command, run, tmp_path):
    run(f"render {SCENE} --size 8x6 --cull --depth given.npy")
    run(f"{command} {SCENE} {' '.join(FLAGS[command])}")
    written = {"render": "a.exr d.png n.pfm i.npy p.exr b.png c.json", "match": "d.png"}[command]
    assert {file.name for file in tmp_path.iterdir()} == {"given.npy", *written.split()}


def test_exit_statuses(run):
    assert run("--version").stdout.startswith("rayster ")
    np.save("wrong.npy", np.ones((16, 24), np.float32))
    run(f"match {SCENE} --against wrong.npy", 1)
    for command, status in [("", 2), (f"render {SCENE} --spp 0", 2), ("render absent.obj", 2),
                            (f"render {SCENE} --depth absent/d.npy", 3),
                            (f"render {SCENE} --device 99", 3)]:
        outcome = run(command, status)
        assert outcome.stdout == "" and outcome.stderr.startswith("rayster: ")
        assert outcome.stderr.count("\n") == 1


def test_json_of_info(run):
    assert_keys(json.loads(run("info --json").stdout),
                {"version": str, "renderer": str, "vendor": str, "opengl": str, "software": bool,
                 "subpixel_bits": int, "devices": list})
    scene = json.loads(run(f"info {SCENE} --json").stdout)
    assert_keys(scene, {"triangles": int, "stored_triangles": int, "textures": list})
    assert_holds(scene, {"instances": 7, "meshes": 7, "lights": 3,
                         "cameras": [{"index": 0, "name": "", "type": "perspective",
                                      "eye": [1, 3, 6]}]})
    assert_keys(scene["bounds"], {"min": list, "max": list})
    assert_holds(scene["materials"][0], {"name": "everything"})
    assert_holds(scene["objects"][0], {"id": 1, "name": "floor", "instances": 1, "triangles": 2})


def test_json_of_match(run):
    assert_keys(json.loads(run(f"match {SCENE} --json").stdout), REPORT)


@pytest.mark.parametrize("cause, numbers", [
    ("flipped-y", []), ("flipped-x", []), ("scale", ["scale"]), ("pixel-offset", ["dx", "dy"]),
    ("field-of-view", ["fov_x", "fov_y"]), ("ray-distance", []),
    ("window-depth", ["near", "far", "at_near", "at_far"])])
def test_json_of_a_diagnosis(cause, numbers, run):
    def depth_through(file, focal=90, cx=47.5):
        lens = {"type": "intrinsics", "width": 96, "height": 64, "fx": focal, "fy": focal, "cx": cx,
                "cy": 31.5, "near": 1, "far": 20}
        pathlib.Path(file).write_text(
            json.dumps({"eye": [1, 3, 6], "target": [0, 0.5, 0], "projection": lens}))
        run(f"render {SCENE} --camera {file} --depth d.npy")
        return np.load("d.npy").astype(float)

    depth = depth_through("meant.json")
    v, u = np.mgrid[:64, :96]
    mistakes = {
        "flipped-y": lambda: depth[::-1],
        "flipped-x": lambda: depth[:, ::-1],
        "scale": lambda: 100 * depth,
        "pixel-offset": lambda: depth_through("other.json", cx=48),
        "field-of-view": lambda: depth_through("other.json", focal=110),
        "ray-distance": lambda: depth * np.hypot(90, np.hypot(u - 47.5, v - 31.5)) / 90,
        "window-depth": lambda: 20 / 19 * (1 - 1 / np.where(depth > 0, depth, 20))}
    np.save("theirs.npy", mistakes[cause]().astype(np.float32))
    report = json.loads(
        run(f"match {SCENE} --camera meant.json --against theirs.npy --json", 1).stdout)
    assert_keys(report, REPORT)
    assert [found["cause"] for found in report["causes"]] == [cause]
    assert_keys(report["causes"][0], {"detail": str, **dict.fromkeys(numbers, float)})


@pytest.mark.parametrize("cameras", ["cameras.json", "saved-cameras.json"])
def test_released_files_show_what_they_showed(cameras, run, tmp_path):
    run(f"render {SCENE} --camera {FILES / cameras} --depth d{{frame}}.npy --id i{{frame}}.npy "
        "--write-cameras saved.json")
    depth, ids = ([np.load(file) for file in sorted(tmp_path.glob(f"{kind}0*.npy"))]
                  for kind in "di")
    assert (depth[0].dtype, ids[0].dtype) == (np.float32, np.uint32)
    np.testing.assert_array_equal(ids, np.load(FILES / "id.npy"))
    # Each version is within 1e-5 of the truth.
    np.testing.assert_allclose(depth, np.load(FILES / "depth.npy"), rtol=2e-5)
    assert_holds(json.loads((tmp_path / "saved.json").read_text()),
                 json.loads((FILES / "saved-cameras.json").read_text()))
