"""Of two faces that lie back to back, every view shows what the one that faces it would alone."""
import json
from pathlib import Path

import numpy as np
import pytest

# A tilted square, whose back is cut along the other diagonal, and a floor for its shadow.
SQUARE = "v -1 -1 -0.3\nv 1 -1 0.1\nv 1 1 0.3\nv -1 1 -0.1\n"
FRONT, BACK = "g a\nusemtl red\nf 1 2 3 4\n", "usemtl blue\nf 4 3 2 1\n"
FLOOR = "g floor\nusemtl white\nv -9 -9 -1\nv 9 -9 -1\nv 9 9 -1\nv -9 9 -1\nf 5 6 7 8\n"


def picture(run, faces, view, alpha):
    Path("a.mtl").write_text(f"newmtl red\nKd 1 0 0\nd {alpha}\nnewmtl blue\nKd 0 0 1\nd {alpha}\n"
                             "newmtl white\nKd 1 1 1\n")
    Path("a.obj").write_text("mtllib a.mtl\ns off\n" + SQUARE + faces + FLOOR)
    Path("s.json").write_text(json.dumps({
        "objects": [{"mesh": "a.obj"}], "environment": {"color": [0, 0, 0]},
        "lights": [{"type": "directional", "direction": [-0.7, -0.2, -1]}]}))
    Path("c.json").write_text(json.dumps({
        "eye": [0.3, 0.2, 5], "target": [0, 0, 0],
        "projection": {"type": "perspective", "fov_y": 45}}))
    run(f"render s.json --camera c.json --view {view} --size 24x24 --spp 1 -o p.npy --albedo a.npy")
    return np.load("p.npy"), np.load("a.npy")


@pytest.mark.parametrize("view, group, alpha", [
    ("raster", "", 0.75), ("raytrace", "g b\n", 0.75), ("raytrace", "", 1)])
def test_the_back_changes_neither_colour_nor_shadow(run, view, group, alpha):
    alone, albedo = picture(run, FRONT, view, alpha)
    assert (albedo == [1, 0, 0]).all(-1).sum() > 100
    for faces in FRONT + group + BACK, "g a\n" + group + BACK + FRONT:
        both, albedo_of_both = picture(run, faces, view, alpha)
        assert (albedo_of_both == albedo).all()
        assert np.abs(both - alone).max() < 1e-5  # the same sums, in another shader
    run("match s.json --camera c.json --size 24x24")
