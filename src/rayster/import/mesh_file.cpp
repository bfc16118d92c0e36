#include "rayster/import/mesh_file.hpp"

#include "rayster/import/obj.hpp"

namespace rayster {

std::optional<Scene> read_mesh_file(const Path& path, ImportContext& context) {
  if (ending_of(path) == ".obj") return read_obj(path, context);
  return std::nullopt;
}

}  // namespace rayster
