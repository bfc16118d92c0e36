// What Assimp makes of a file, checked and put in the project's terms.
#pragma once

#include "rayster/io/assimp/raw_model.hpp"
#include "rayster/io/import.hpp"
#include "rayster/io/mesh/repairs.hpp"

namespace rayster {

/// In metres, with +Y up. `path` is the file's, for messages and for finding its textures.
SceneData scene_of(RawModel model, Repairs repairs, const Path& path, ImportContext& context);

/// How far, in metres, rounding to floats may have moved a vertex, if the model lies so far from
/// its origin that this would show.
std::optional<double> visible_rounding(const RawModel& model);

}  // namespace rayster
