"""Renders a depth map and a segmentation for each camera of a data set, on a Dask cluster.

    python3 dask_dataset.py scan.ply sparse/0 out
    python3 dask_dataset.py scan.ply sparse/0 /shared/out --scheduler tcp://head:8786

The scene is read here and sent to each worker once, so the workers need only rayster and a way to
write to the output folder. Each keeps its copy on its own GPU for all of its frames.
"""
import argparse
import pathlib

import numpy as np
from distributed import Client

import rayster


def render_frame(index: int, camera: rayster.Camera, scene: rayster.Scene,
                 folder: pathlib.Path) -> None:
    for name, image in scene.render(camera, ["depth", "id"]).items():
        np.save(folder / f"{name}-{index:04}.npy", image)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scene")
    parser.add_argument("cameras")
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--scheduler", help="its address (default: a cluster on this machine)")
    parser.add_argument("--workers", type=int, default=2, help="of the cluster on this machine")
    arguments = parser.parse_args()

    scene = rayster.Scene(arguments.scene)
    cameras = rayster.load_cameras(arguments.cameras)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    local = {"n_workers": arguments.workers, "threads_per_worker": 1, "host": "127.0.0.1",
             "dashboard_address": None}
    with Client(arguments.scheduler) if arguments.scheduler else Client(**local) as client:
        on_workers = client.scatter(scene, broadcast=True, hash=False)
        client.gather(client.map(render_frame, range(len(cameras)), cameras, scene=on_workers,
                                 folder=arguments.folder.resolve(), pure=False))


if __name__ == "__main__":
    main()
