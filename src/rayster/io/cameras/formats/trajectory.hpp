// Poses without a lens. All are camera to world, in OpenCV's axes.
#pragma once

#include "rayster/io/cameras/camera_reader.hpp"

namespace rayster {

/// Adds `lens` at each pose of the reader's path: a text file, or a folder with a file for each.
void read_trajectory(const SceneCamera& lens, CameraReader& reader);

/// Whether a folder holds text files that may be poses.
bool has_pose_files(const Path& folder);

/// Whether a first line names the columns, as in a CSV file, with no # before it.
bool is_trajectory_header(std::string_view line);

}  // namespace rayster
