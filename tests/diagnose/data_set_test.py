"""`rayster match` on a whole data set, and the camera that it writes."""
import json
import pathlib

import numpy as np

SCENE = {"objects": [{"shape": "plane", "scale": 6},
                     {"shape": "box", "rotate": [0, 30, 0], "translate": [0.6, 0.5, 0]},
                     {"shape": "sphere", "translate": [-0.7, 0.5, 0.3]}]}


def write_cameras(file, eyes):
    lens = {"type": "perspective", "fov_y": 45}
    cameras = [{"name": f"view{i}", "eye": eye, "target": [0, 0.4, 0], "projection": lens}
               for i, eye in enumerate(eyes)]
    pathlib.Path("scene.json").write_text(json.dumps(SCENE))
    pathlib.Path(file).write_text(json.dumps(cameras))


def test_each_frame_gets_a_line_and_the_set_a_summary(run):
    write_cameras("cameras.json", [[0, 2, 4], [3, 2, 2], [-3, 1, 2]])
    run("render scene.json --camera cameras.json --size 64x48 --depth {name}.npy")
    match = "match scene.json --camera cameras.json --against {name}.npy"
    assert run(match).stdout.endswith("3 of 3 frames match\n")

    np.save("view1.npy", np.load("view1.npy")[::-1])
    lines = run(match + " --diff diff{frame}.png", 1).stdout.splitlines()
    assert [line.split()[2:] for line in lines[:3]] == [
        ["match"], ["mismatch:", "flipped-y"], ["match"]]
    assert pathlib.Path("diff0002.png").exists()
    assert run(match + " --frame view2").stdout.startswith("match: 64 x 48")
    assert "two outputs" in run(match + " --diff diff.png", 2).stderr

    pathlib.Path("view2.npy").unlink()
    outcome = run(match + " --json", 2)
    report = json.loads(outcome.stdout)
    assert "view2.npy" in outcome.stderr
    assert [frame["verdict"] for frame in report["frames"]] == ["match", "mismatch", "error"]
    assert report["cause_counts"] == {"flipped-y": 1}


def test_the_written_camera_matches(run):
    write_cameras("meant.json", [[0, 2, 4]])
    write_cameras("used.json", [[0.06, 2, 4.08]])
    run("render scene.json --camera used.json --size 64x48 --depth theirs.npy")
    match = "match scene.json --against theirs.npy --json --camera "
    report = json.loads(run(match + "meant.json --write-camera found.json", 1).stdout)
    (cause,) = report["causes"]
    assert cause["cause"] == "pose-offset"
    # The snapping distance, 1/256 pixel, is 3e-4 at this depth.
    assert np.allclose(np.array(cause["world_from_view"])[:3, 3], [0.06, 2, 4.08], atol=3e-4)
    assert report["camera"] == json.loads(pathlib.Path("found.json").read_text())
    assert json.loads(run(match + "found.json").stdout)["notes"] == []
