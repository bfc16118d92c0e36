// Keeps the digits of a Collada file with map coordinates, which Assimp would round to floats.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "rayster/io/assimp/raw_model.hpp"

namespace rayster {

/// Has `import` read a copy of `text` whose meshes lie about their own centres, and then puts in
/// those centres, the nodes' transforms and the unit as doubles. Nothing if the file places things
/// in a way that is not followed here, or if the build has no XML library.
std::optional<RawModel> import_far_collada(
    const std::string& text, const std::function<RawModel(const std::string&)>& import);

}  // namespace rayster
