// A model's `cameras` file.
#pragma once

#include <map>

#include "rayster/io/cameras/formats/colmap_fields.hpp"
#include "rayster/io/import.hpp"

namespace rayster {

/// A camera that cannot be used is an error only once an image asks for it.
class ColmapLenses {
 public:
  ColmapLenses(const Path& path, ImportContext& context);

  /// A camera without its pose. `asker` is the place of the image that has this id.
  const SceneCamera& at(std::uint64_t id, const ColmapFields& asker) const;

 private:
  std::string name_;
  std::map<std::uint64_t, SceneCamera> lenses_;
  std::map<std::uint64_t, std::string> faults_;
  std::string unread_;  // why the rest of a binary file could not be read
};

}  // namespace rayster
