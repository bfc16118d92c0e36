"""Flow, occlusion, disparity and OpenCV's whole lens model, read back and checked with OpenCV."""
import json
import os
import pathlib

import numpy as np
import pytest

os.environ["OPENCV_IO_ENABLE_OPENEXR"] = "1"
import cv2  # noqa: E402

K = np.array([[150.0, 0, 78.2], [0, 145, 61.4], [0, 0, 1]])
COEFFICIENTS = np.array([[-0.2, 0.05, 0.004, -0.003, 0.01, 0.02, 0.01, 0.003, 0.01, -0.004, -0.008,
                          0.003, 0.04, -0.03]])
# OpenCV's rvec and tvec.
VIEWS = np.array([[0.02, -0.05, 0.03, 0.1, 0, 0], [-0.03, 0.06, -0.02, -0.5, 0.15, -0.2],
                  [0, 0, 0, 0, 0, 0]])
PIXELS = np.stack(np.meshgrid(np.arange(160), np.arange(120)), -1)


@pytest.fixture
def render(run):
    """A box before a wall, with a calibration that OpenCV wrote and a trajectory beside it."""
    pathlib.Path("scene.json").write_text(json.dumps({"objects": [
        {"shape": "box", "scale": [7, 9, 0.1], "translate": [1.5, 0, 6]},
        {"shape": "box", "world_from_object": [[0.8, 0, 0.6, 0], [0, 1, 0, 0], [-0.6, 0, 0.8, 3]]},
    ]}))
    storage = cv2.FileStorage("lens.yml", cv2.FILE_STORAGE_WRITE)
    for key, value in [("image_width", 160), ("image_height", 120), ("camera_matrix", K),
                       ("distortion_coefficients", COEFFICIENTS)]:
        storage.write(key, value)
    storage.release()
    turns = [cv2.Rodrigues(view[:3])[0].T for view in VIEWS]
    np.savetxt("poses.txt", [np.c_[r, -r @ view[3:]].ravel() for r, view in zip(turns, VIEWS)])
    return lambda flags, status=0: run(
        f"render scene.json --camera lens.yml --poses poses.txt {flags}", status)


def project(points, view):
    found = cv2.projectPoints(points.reshape(-1, 3).astype(float), view[:3], view[3:], K,
                              COEFFICIENTS)[0]
    return found.reshape(*points.shape[:-1], 2)


def test_flow_follows_the_lens_and_warps_the_next_frame_into_this_one(render):
    render("--position p{frame}.npy --flow f{frame}.npy --occlusion o{frame}.npy --frames :2")
    assert not os.path.exists("f0002.npy")
    points, flow, occluded = (np.load(f"{kind}0000.npy") for kind in "pfo")
    hit = points.any(-1)
    assert (flow.dtype, occluded.dtype) == (np.float32, bool)
    assert 0.5 < hit.mean() < 1 and not flow[~hit].any() and not occluded[~hit].any()
    assert np.abs(project(points, VIEWS[0]) - PIXELS)[hit].max() < 1e-3
    target = project(points, VIEWS[1])
    assert np.abs(target - PIXELS - flow)[hit].max() < 1e-3

    # The next frame's positions serve as its picture. Its nearest pixel is less than one away,
    # which is 0.06 on the wall, and the box is over 2 before that.
    there = (PIXELS + flow).astype(np.float32)
    warped = cv2.remap(np.load("p0001.npy"), there, None, cv2.INTER_NEAREST)
    differs = hit & (np.linalg.norm(warped - points, axis=-1) > 0.2)
    assert (differs & occluded).sum() > 500
    # They may disagree only where the next frame has an outline within that pixel.
    depth = np.load("p0001.npy")[..., 2]
    outline = cv2.morphologyEx(depth, cv2.MORPH_GRADIENT, np.ones((3, 3))) > 0.2
    near_outline = cv2.remap(outline.astype(np.uint8), there, None, cv2.INTER_NEAREST) > 0
    assert not ((differs != occluded) & ~near_outline).any()
    assert occluded[hit & ((target < -0.501) | (target > [159.501, 119.501])).any(-1)].all()


def test_opencv_reads_each_format_of_flow_whatever_the_shard(render):
    render("--flow f{frame}.npy --occlusion o{frame}.npy --depth d{frame}.npy")
    assert os.path.exists("d0002.npy") and not os.path.exists("f0002.npy")
    flow, hit = np.load("f0001.npy"), np.load("d0001.npy") > 0
    render("--flow f.flo --occlusion o.png --frames 1")
    assert np.array_equal(cv2.readOpticalFlow("f.flo"), flow)
    assert np.array_equal(cv2.imread("o.png", -1), 255 * np.load("o0001.npy"))
    render("--flow f{frame}.exr --shard 1/2")
    assert np.array_equal(cv2.imread("f0001.exr", -1)[..., :0:-1], flow)
    render("--flow f.png --frames 1:")
    kitti = cv2.imread("f.png", -1)
    assert np.array_equal(kitti[..., 0], hit)
    assert np.abs((kitti[..., :0:-1] - 32768.0) / 64 - flow).max() <= 1 / 128


def test_disparity_is_the_flow_to_a_camera_on_the_right(render):
    pathlib.Path("poses.txt").write_text("0 0 0 0 0 0 0 1\n1 0.25 0 0 0 0 0 1\n")
    stereo = "--ignore-distortion --size 80x60 --frames 0 --baseline 0.25"
    render(f"{stereo} --disparity d.npy --depth z.npy --flow f.npy")
    found, depth = np.load("d.npy"), np.load("z.npy")
    np.testing.assert_allclose(found * depth, 75 * 0.25 * (depth > 0), rtol=1e-6)
    np.testing.assert_allclose(np.load("f.npy"), np.dstack([-found, 0 * found]), atol=1e-5)
    for name, scale, step in [("d.pfm", 1, 0), ("d.exr", 1, 0), ("d.png", 256, 1 / 512)]:
        render(f"{stereo} --disparity {name}")
        assert np.abs(cv2.imread(name, -1) / scale - found).max() <= step
    assert "does not fit" in render("--frames 0 --baseline 9 --disparity d.png", 2).stderr
    assert "--baseline" in render("--frames 0 --disparity d.npy", 2).stderr


def test_lost_frames_keep_their_numbers_and_odd_cameras_get_a_warning(render, run):
    pathlib.Path("poses.txt").write_text("0 0 0 0 0 0 0 1\n1 nan 0 0 0 0 0 1\n2 0 0 0 0 1 0 0\n")
    said = render("--size 40x40 --depth d{frame}.npy --write-cameras all.json").stderr
    assert sorted(path.name for path in pathlib.Path().glob("d*")) == ["d0000.npy", "d0002.npy"]
    assert len(said.splitlines()) == 3
    for words in ["frame 1 is skipped", "--size of 40x40 stretches", "camera 2 sees nothing"]:
        assert words in said
    frames = json.loads(run("info all.json --json").stdout)["cameras"]
    assert [(frame["index"], frame["name"]) for frame in frames] == [(0, "0"), (2, "2")]
    assert "OpenCV FileStorage" in run("info lens.yml").stdout
    assert "TUM" in run("info poses.txt").stdout
