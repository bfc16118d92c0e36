// Files -> scenes and cameras. Whatever is wrong with a file is an InputError that names it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rayster/base/error.hpp"
#include "rayster/base/files.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// Which of a scene's images the outputs depend on. Each includes those before it.
enum class ImageNeeds {
  alpha,       ///< what cuts holes: enough for depth, ids, normals and ray casts
  base_color,  ///< enough for albedo
  all,
};

inline bool is_needed(ImageNeeds needs, TextureSlot slot, AlphaMode mode) {
  if (needs == ImageNeeds::all) return true;
  return slot == TextureSlot::base_color &&
         (needs == ImageNeeds::base_color || mode != AlphaMode::opaque);
}

/// What every reader is told, and what it reports back.
struct ImportContext {
  Warn warn = [](const std::string& /*message*/) {};
  std::optional<double> time;     ///< seconds into the animations; the rest pose without it
  std::vector<Path> files;        ///< every file that was asked for, even if reading it failed
  std::vector<Path> photographs;  ///< where those of a data set's cameras would lie, if anywhere
  ImageNeeds images = ImageNeeds::all;
  std::optional<std::string> variant;  ///< of glTF's materials; a model that lacks it keeps its own
  std::vector<std::string> variants;   ///< those that the models offer
  bool defer_images = false;           ///< leave those that cut no holes to `decode_deferred`

  /// Readers get their bytes here, so that `files` is complete. A .gz file is decompressed.
  std::string read(const Path& path);

  /// If not, a reader leaves that texture out, and neither opens nor decodes its image.
  bool needs_texture(TextureSlot slot, AlphaMode mode) const {
    return is_needed(images, slot, mode);
  }
};

/// A JSON scene or a bare model, with the default environment if nothing else lights it.
SceneData load_scene(const Path& path, ImportContext& context);

/// A model file as it is: by its ending, in any letter case.
SceneData load_model(const Path& path, ImportContext& context);

}  // namespace rayster
