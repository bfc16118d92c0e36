"""A glTF's material variants."""
import base64
import json

import numpy as np
import pytest

import rayster


def test_variant_chooses_the_material(tmp_path):
    corners = np.float32([[-9, -9, 0], [9, -9, 0], [0, 9, 0]]).tobytes()
    uri = "data:;base64," + base64.b64encode(corners).decode()
    path = tmp_path / "model.gltf"
    path.write_text(json.dumps({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
        "buffers": [{"byteLength": 36, "uri": uri}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}}],
        "extensions": {"KHR_materials_variants": {"variants": [{"name": "Red"}]}},
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "extensions": {
            "KHR_materials_variants": {"mappings": [{"material": 0, "variants": [0]}]}}}]}]}))
    camera = rayster.Camera.look_at((0, 0, 5), (0, 0, 0), size=(1, 1))
    added = rayster.Scene()
    added.add_file(path, variant="Red")
    for scene, color in [(rayster.Scene(path), [1, 1, 1]), (added, [1, 0, 0]),
                         (rayster.Scene(path, variant="Red"), [1, 0, 0])]:
        assert scene.render(camera, "albedo")["albedo"][0, 0].tolist() == color
    with pytest.raises(rayster.InputError, match="Red"):
        rayster.Scene(path, variant="Blue")
