"""Camera files that other programs wrote, against the depth that each must give."""
import json
import os
import pathlib
import shlex

import numpy as np
import pytest

FOLDER = pathlib.Path(os.environ.get("RAYSTER_TEST_DATA", "/nonexistent")) / "cameras"


@pytest.mark.parametrize("case", sorted(path.parent.name for path in FOLDER.glob("*/command.json")))
def test_a_sample_gives_its_depth(run, tmp_path, monkeypatch, case):
    monkeypatch.chdir(FOLDER / case)
    command = json.loads(pathlib.Path("command.json").read_text())
    run(shlex.join([*command, str(tmp_path / "{frame}.npy")]))
    (written,) = tmp_path.glob("*.npy")
    found, expected = np.load(written), np.load("expected.npy")
    assert np.count_nonzero(expected) > 20
    # A tenth of a pixel changes the depth of these slanted shards by far more.
    np.testing.assert_allclose(found, expected, rtol=1e-4)
