// Small good files that use as much of each format as they can.
#pragma once

#include <string>
#include <vector>

namespace rayster::test {

using Seeds = std::vector<std::string>;

Seeds text_seeds();
Seeds obj_seeds();
Seeds mtl_seeds();
Seeds ply_seeds();
Seeds stl_seeds();
Seeds gltf_seeds();
Seeds glb_seeds();
Seeds scene_seeds();
Seeds camera_seeds();
Seeds colmap_text_seeds();
Seeds colmap_binary_seeds();
Seeds npy_seeds();
Seeds pfm_seeds();
Seeds hdr_seeds();

}  // namespace rayster::test
