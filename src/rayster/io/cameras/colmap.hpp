// The cameras of a COLMAP sparse model, in text or binary.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// One camera for each image, in the order of the images' names. The files' endings, .txt or .bin,
/// say which form they are in.
std::vector<SceneCamera> read_colmap(const Path& cameras, const Path& images,
                                     ImportContext& context);

}  // namespace rayster
