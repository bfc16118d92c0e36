#include "rayster/io/gltf/gltf.hpp"

#include <set>

#include "rayster/io/gltf/animation.hpp"
#include "rayster/io/gltf/appearance/lights.hpp"
#include "rayster/io/gltf/appearance/materials.hpp"
#include "rayster/io/gltf/appearance/tangents.hpp"
#include "rayster/io/gltf/cameras.hpp"
#include "rayster/io/gltf/geometry/instances.hpp"

namespace rayster {

SceneData read_gltf(const Path& path, ImportContext& context) {
  gltf::Document document(path, gltf::split_chunks(context.read(path), path.string()), context);
  std::set<std::string> offered(context.variants.begin(), context.variants.end());
  for (const std::string& name : document.variants) {
    if (offered.insert(name).second) context.variants.push_back(name);
  }
  if (context.time) gltf::animate(document, *context.time);
  const std::vector<gltf::PlacedNode> nodes = gltf::place_nodes(document);

  SceneData scene;
  scene.lights = gltf::read_lights(document, nodes);
  gltf::add_instances(document, nodes, gltf::default_material_index(document), context.warn, scene);
  gltf::add_cameras(document, nodes, context.warn, scene);
  gltf::add_materials(document, context, scene);
  if (context.images == ImageNeeds::all) gltf::add_tangents(scene);
  for (const gltf::Node& node : document.nodes) {
    const bool by_mesh = node.name.empty() && node.mesh;
    scene.object_names.push_back(by_mesh ? document.meshes[*node.mesh].name : node.name);
  }
  document.repairs.report(context.warn);
  return scene;
}

}  // namespace rayster
