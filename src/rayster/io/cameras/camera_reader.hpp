// What the reader of each format is given, and where it puts its cameras.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rayster/io/cameras/camera_file.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster {

class CameraReader {
 public:
  CameraReader(Path source, const CameraFileOptions& chosen, ImportContext& import)
      : path(std::move(source)), options(chosen), context(import) {}

  /// The next frame. Throws CameraError for a camera that cannot work.
  void add(SceneCamera camera);
  /// The next frame has no finite pose. `place` begins the warning.
  void lose(const std::string& place);
  /// The frame at `place`, from `read`; or a lost one, if any of `pose_keys` there holds null.
  void add_frame(const Json& place, const Json::Names& pose_keys,
                 const std::function<SceneCamera()>& read);

  /// A camera with these intrinsics at the origin, in OpenCV's axes. Without a `size` of the file's
  /// own it takes the caller's, and failing that a stand-in, which clears `has_size`.
  SceneCamera calibrated(Intrinsics lens, std::optional<glm::ivec2> size);

  /// Throws InputError if there is no camera.
  CameraFile finish();

  Path path;
  const CameraFileOptions& options;
  ImportContext& context;
  CameraFile file;

 private:
  std::size_t next_frame() const;
};

}  // namespace rayster
