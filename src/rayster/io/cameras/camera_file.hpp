// Camera files of every kind, told apart by what they hold.
#pragma once

#include <string>
#include <vector>

#include "rayster/io/import.hpp"

namespace rayster {

struct CameraFile {
  std::string format;                ///< its name, for people
  std::string conventions;           ///< what the reader takes for granted, in words
  std::vector<SceneCamera> cameras;  ///< at least one
  std::vector<std::size_t> lost;     ///< the frames whose pose is not finite
  bool has_poses = true;             ///< else the cameras stand at the origin, in OpenCV's axes
  bool has_lens = true;              ///< else it is a trajectory, and the lenses are stand-ins
  bool has_size = true;              ///< else the intrinsics' size is a stand-in
};

/// As the public `load_cameras`. Its warnings go to `context`.
std::vector<SceneCamera> load_cameras(const Path& path, const CameraFileOptions& options,
                                      ImportContext& context);

/// What a camera file or a trajectory holds, even if that is too little to render from.
CameraFile describe_camera_file(const Path& path, ImportContext& context);

/// `lens` at each pose of a trajectory.
std::vector<SceneCamera> cameras_along(const Path& poses, const SceneCamera& lens,
                                       ImportContext& context);

/// Whether `path` is meant as cameras rather than as a scene. It need not be sound.
bool is_camera_file(const Path& path);

/// The number of the camera at `index` of a list: its `frame`, or else that index.
inline std::size_t frame_number(const std::vector<SceneCamera>& cameras, std::size_t index) {
  return cameras[index].frame.value_or(index);
}

}  // namespace rayster
