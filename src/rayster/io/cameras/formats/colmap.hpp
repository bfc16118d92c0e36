// The cameras of a COLMAP sparse model, in text or binary: one for each image, in the order of the
// images' names.
#pragma once

#include "rayster/io/cameras/camera_reader.hpp"

namespace rayster {

/// Whether `path` has the name of a model's `cameras` or `images` file.
bool is_colmap_part(const Path& path);

/// Each is false if the reader's path is no such file, or no folder with a model.
bool read_colmap_part(CameraReader& reader);
bool read_colmap_folder(CameraReader& reader);

}  // namespace rayster
