#include <rayster/depth_map.hpp>

#include "rayster/base/files.hpp"
#include "rayster/image/decode.hpp"

namespace rayster {

DepthMap load_depth_map(const std::filesystem::path& path, const Warn& warn) {
  ScalarImage image = decode_depth_image(read_file(path), path.string());
  if (warn && !image.warning.empty()) warn(path.string() + ": " + image.warning);
  return {std::move(image.values), image.type, image.unit, path.string()};
}

}  // namespace rayster
