#include "rayster/render/gpu_scene/twin_tracker.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "rayster/scene/twins.hpp"

namespace rayster {

namespace {

// Beside its new meshes, a search takes in this many triangles of old ones and of repeats.
constexpr std::size_t spare_triangles = 100'000;

PlacedMesh placed_mesh(const SceneData& scene, const GpuMeshes& meshes, const Instance& instance) {
  const FloatBox& box = meshes.entry(instance.mesh).box;
  return {&scene.meshes[instance.mesh], {box.low, box.high}, instance.world_from_object};
}

bool boxes_touch(const Box& a, const Box& b) {
  const glm::dvec3 gap = glm::max(a.low - b.high, b.low - a.high);
  return largest(gap) <= 0x1p-20 * largest(a.extent());
}

// Any direction serves that keeps apart the points of a grid.
double sort_key(const glm::dmat4& world_from_object) {
  return glm::dot(glm::dvec3(world_from_object[3]), {0.41421356, 0.31830989, 0.26794919});
}

}  // namespace

void TwinTracker::search_new_meshes(const SceneData& scene, const GpuMeshes& meshes) {
  std::vector<PlacedMesh> parts;
  std::vector<const Instance*> sources;
  std::vector<const Instance*> searched(scene.meshes.size());  // the instance that speaks for each
  Box around;
  const auto take = [&](const Instance& instance) {
    parts.push_back(placed_mesh(scene, meshes, instance));
    sources.push_back(&instance);
    if (searched[instance.mesh] == nullptr) searched[instance.mesh] = &instance;
  };
  for (const Instance& instance : scene.instances) {
    const Mesh& mesh = scene.meshes[instance.mesh];
    if (known_[instance.mesh].revision == mesh.revision || mesh.triangles.empty()) continue;
    known_[instance.mesh] = {.revision = mesh.revision};
    take(instance);
    around.grow(transformed(instance.world_from_object, parts.back().box));
  }
  const std::size_t fresh = parts.size();
  if (fresh == 0) return;
  std::size_t spare = spare_triangles;
  for (const Instance& instance : scene.instances) {
    const std::size_t size = scene.meshes[instance.mesh].triangles.size();
    if (searched[instance.mesh] == &instance || size == 0 || size > spare) continue;
    const Box box = placed_mesh(scene, meshes, instance).box;
    if (!boxes_touch(around, transformed(instance.world_from_object, box))) continue;
    spare -= size;
    take(instance);
  }

  std::vector<Twins> found = find_twins(parts);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::set<std::uint32_t>& partners = found[i].partners;
    const bool is_news = i < fresh || (!partners.empty() && *partners.begin() < fresh);
    if (!is_news || searched[sources[i]->mesh] != sources[i]) continue;
    Known& known = known_[sources[i]->mesh];
    known = {.revision = known.revision, .twins = std::move(found[i].triangles)};
    for (const std::uint32_t partner : partners) {
      known.partners.push_back(
          {sources[partner]->mesh, parts[partner].mesh->revision,
           glm::inverse(parts[i].world_from_object) * parts[partner].world_from_object});
    }
  }
}

std::vector<bool> TwinTracker::have_their_partners(const SceneData& scene,
                                                   const GpuMeshes& meshes) const {
  std::map<std::uint32_t, std::multimap<double, const glm::dmat4*>> places;  // of partner meshes
  for (const Known& known : known_) {
    for (const Partner& partner : known.partners) places.try_emplace(partner.mesh);
  }
  std::vector<bool> complete(known_.size(), true);
  if (places.empty()) return complete;
  for (const Instance& instance : scene.instances) {
    if (const auto entry = places.find(instance.mesh); entry != places.end()) {
      entry->second.emplace(sort_key(instance.world_from_object), &instance.world_from_object);
    }
  }
  const auto is_there = [&](const Partner& partner, const glm::dmat4& world_from_own) {
    if (partner.mesh >= scene.meshes.size() ||
        !(scene.meshes[partner.mesh].revision == partner.revision)) {
      return false;
    }
    // No point of it may be farther from its place than its floats can tell.
    const glm::dmat4 wanted = world_from_own * partner.own_from_partner;
    const glm::dvec3 reach = meshes.entry(partner.mesh).box.reach();
    const double slack = 0x1p-22 * largest(absolute(glm::dmat3(wanted)) * reach) +
                         0x1p-48 * largest(glm::abs(wanted[3]));
    const auto& others = places[partner.mesh];
    const double key = sort_key(wanted);
    return std::any_of(
        others.lower_bound(key - slack), others.upper_bound(key + slack), [&](const auto& other) {
          return largest(absolute(*other.second - wanted) * glm::dvec4(reach, 1)) <= slack;
        });
  };
  for (const Instance& instance : scene.instances) {
    for (const Partner& partner : known_[instance.mesh].partners) {
      if (complete[instance.mesh]) {
        complete[instance.mesh] = is_there(partner, instance.world_from_object);
      }
    }
  }
  return complete;
}

void TwinTracker::update(const SceneData& scene, GpuMeshes& meshes) {
  known_.resize(scene.meshes.size());
  for (std::size_t i = 0; i < known_.size(); ++i) {
    if (!(known_[i].revision == scene.meshes[i].revision)) known_[i] = {};
  }
  search_new_meshes(scene, meshes);
  found_any_ = std::ranges::any_of(known_, [](const Known& known) { return !known.twins.empty(); });
  const std::vector<bool> complete = have_their_partners(scene, meshes);
  for (std::uint32_t i = 0; i < known_.size(); ++i) {
    Known& known = known_[i];
    if (known.twins.empty() || known.marked_with_partners == complete[i]) continue;
    known.marked_with_partners = complete[i];
    if (!complete[i] && !known.twins_alone) {
      const std::array alone{placed_mesh(scene, meshes, {.mesh = i})};
      known.twins_alone = std::move(find_twins(alone)[0].triangles);
    }
    meshes.mark_twins(scene, i, complete[i] ? known.twins : *known.twins_alone);
  }
}

}  // namespace rayster
