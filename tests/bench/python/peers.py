"""peers.py PEERS_PYTHON: rayster from Python beside Open3D, pyrender and its own command line."""
import json
import pathlib
import subprocess
import sys
import tempfile
import time

import numpy as np

import contestant
import rayster

WORKLOADS = {"poses": "Depth frames of the bunny", "moving": "The same, 100 bunnies moving",
             "rays": "A million incoherent rays"}


def run_contestant(python, name, folder):
    subprocess.run([python, contestant.__file__, name, folder / f"{name}.npz"], check=True)
    return dict(np.load(folder / f"{name}.npz"))


def require_agreement(ours, theirs, what):
    """pyrender samples 0.4 pixels off the centre, which changes outlines and slopes a little."""
    both = (ours > 0) & (theirs > 0)
    alike = both.sum() / ((ours > 0) | (theirs > 0)).sum()
    error = np.median(np.abs(ours[both] / theirs[both] - 1))
    least, most = (0.9, 2e-3) if "pyrender" in what else (0.999, 1e-5)
    if not (alike > least and error < most):
        sys.exit(f"{what}: the results differ: {alike:.1%} hit alike, median error {error:.1e}")


def seconds_in_a_batch(folder, count=200):
    """For each frame beyond the first."""
    cameras = [rayster.Camera.from_intrinsics(
        contestant.K, (contestant.WIDTH, contestant.HEIGHT), contestant.view_from_world(i),
        pixel_center=0.5).to_dict() for i in range(count + 1)]
    (folder / "cameras.json").write_text(json.dumps(cameras))
    seconds = []
    for frames in (1, 1, count + 1):
        start = time.perf_counter()
        subprocess.run(["rayster", "render", contestant.BUNNY, "--camera", "cameras.json",
                        "--depth", "{frame}.npy", "--frames", f"0:{frames}"],
                       check=True, cwd=folder)
        seconds.append(time.perf_counter() - start)
    return (seconds[2] - seconds[1]) / count


def main(peers_python):
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        ours = run_contestant(sys.executable, "rayster", folder)
        peers = {peer: run_contestant(peers_python, peer, folder)
                 for peer in ("Open3D", "pyrender")}
        batch = seconds_in_a_batch(folder)
        require_agreement(ours["poses result"], np.load(folder / "0000.npy"), "the command line")

    print("\nFrom Python: median milliseconds, and how many times as fast rayster is\n")
    print("| Work | rayster | " + " | ".join(f"{peer} | Ratio" for peer in peers) + " |")
    print("| --- " * (2 + 2 * len(peers)) + "|")
    for work, title in WORKLOADS.items():
        seconds = ours[f"{work} seconds"]
        cells = [title, f"{1000 * seconds:.1f}"]
        for peer, theirs in peers.items():
            if f"{work} seconds" not in theirs:
                cells += ["", ""]
                continue
            require_agreement(ours[f"{work} result"], theirs[f"{work} result"], f"{peer}, {work}")
            other = theirs[f"{work} seconds"]
            cells += [f"{1000 * other:.1f}", f"{other / seconds:.2f}"]
        print("| " + " | ".join(cells) + " |")
    print(f"\nA frame of the first row takes {1000 * batch:.1f} in a batch of the command line.")


if __name__ == "__main__":
    main(*sys.argv[1:])
