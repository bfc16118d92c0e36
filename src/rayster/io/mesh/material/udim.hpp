// UDIM: one map as a set of files, one for each unit square of UV space.
#pragma once

#include "rayster/io/mesh/material/set_materials.hpp"

namespace rayster {

/// Gives the triangles in each tile a copy of their material whose maps are that tile's files.
///
/// A name is a set if it holds <UDIM>, %(UDIM)d or <UVTILE>. So is one that holds 1001 or u1_v1, if
/// its triangles reach other tiles, whose files are all there and belong to no other material.
void split_udim_tiles(std::vector<Mesh>& meshes, std::vector<MaterialSource>& sources);

}  // namespace rayster
