#pragma once

#include "rayster/io/mesh/polygons.hpp"

namespace rayster {

/// Gives a normal to each corner that has none and is not flat: the mean over the faces at its
/// position that are in its smoothing group. With no group, it is the mean over those within 40
/// degrees of its own, so that a scan looks smooth while a box and its chamfers stay sharp.
void add_smooth_normals(Polygons& polygons);

}  // namespace rayster
