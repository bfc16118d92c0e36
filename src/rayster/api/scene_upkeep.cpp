// What a Scene does by itself after an edit: it frees what nothing uses, and lights what is unlit.
// Also what it does for an output: it decodes the images that were deferred.

#include "rayster/api/scene_impl.hpp"
#include "rayster/io/deferred_images.hpp"

namespace rayster {
namespace {

// Empties each item that is not used, and lists them all.
template <typename Item>
std::vector<std::uint32_t> free_slots(const std::vector<bool>& used, std::vector<Item>& items) {
  std::vector<std::uint32_t> slots;
  for (std::uint32_t i = 0; i < items.size(); ++i) {
    if (used[i]) continue;
    items[i] = {};
    slots.push_back(i);
  }
  return slots;
}

}  // namespace

void Scene::Impl::free_unused_materials() const {
  std::vector<bool> materials(data_.materials.size()), images(data_.images.size());
  for (const Mesh& mesh : data_.meshes) {
    for (const std::uint32_t material : mesh.materials) materials[material] = true;
  }
  for (const auto& [id, geometry] : geometries_) {
    for (const Part& part : geometry.parts) {
      if (part.material) materials[*part.material] = true;
    }
  }
  free_.materials = free_slots(materials, data_.materials);
  for (const Material& material : data_.materials) {
    for (const std::optional<Texture>& texture : material.textures) {
      if (texture) images[texture->image] = true;
    }
  }
  free_.images = free_slots(images, data_.images);
  for (const std::uint32_t image : free_.images) data_.deferred_images.erase(image);
}

void Scene::Impl::decode_images(const std::set<Output>& outputs, const Warn& warn) {
  data();
  if (outputs.contains(Output::color) || outputs.contains(Output::radiance)) {
    decode_deferred(data_, ImageNeeds::all, warn);
  } else if (outputs.contains(Output::albedo)) {
    decode_deferred(data_, ImageNeeds::base_color, warn);
  }
}

void Scene::Impl::choose_default_environment() const {
  if (data_.environment_is_given) return;
  const bool lit = emission_ends_studio_ ? emits_light(data_) : !data_.lights.empty();
  if (lit == data_.environment.map.empty()) return;
  data_.environment = lit ? Environment{} : studio_environment();
  data_.revisions.lighting.renew();
}

}  // namespace rayster
