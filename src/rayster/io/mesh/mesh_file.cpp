#include "rayster/io/mesh/mesh_file.hpp"

#include "rayster/io/assimp/assimp.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/mesh/obj.hpp"
#include "rayster/io/mesh/off.hpp"
#include "rayster/io/mesh/ply.hpp"
#include "rayster/io/mesh/stl.hpp"
#include "rayster/io/three_mf/three_mf.hpp"

namespace rayster {

std::optional<SceneData> read_mesh_file(const Path& path, ImportContext& context) {
  const std::string ending = ending_of(without_gz(path));
  if (ending == ".obj") return read_obj(path, context);
  if (ending == ".ply") return read_ply(path, context);
  if (ending == ".stl") return read_stl(path, context);
  if (ending == ".off") return read_off(path, context);
  if (ending == ".3mf") return read_3mf(path, context);
  if (ending == ".fbx") return read_fbx(path, context);
  if (ending == ".dae") return read_collada(path, context);
  return std::nullopt;
}

}  // namespace rayster
