// Small good camera files of other programs.
#pragma once

#include "fuzz/seeds.hpp"

namespace rayster::test {

Seeds foreign_camera_seeds();
Seeds yaml_camera_seeds();
Seeds xml_camera_seeds();
Seeds trajectory_seeds();
Seeds colmap_rig_seeds();

}  // namespace rayster::test
