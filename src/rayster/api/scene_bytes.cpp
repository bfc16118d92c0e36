// A Scene as bytes, for another process of the same program: a signature, a checksum, and the
// members as they lie in memory.

#include <zlib.h>

#include <cstring>

#include "rayster/api/scene_impl.hpp"
#include "rayster/base/error.hpp"

namespace rayster {
namespace {

constexpr std::string_view signature = "rayster " RAYSTER_VERSION " scene\n";

std::uint32_t checksum_of(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

// One function for each type both writes and reads it, so the two cannot differ. The structured
// bindings stop compiling when a type gains a member that is not listed here.
template <bool reads>
class Archive {
 public:
  explicit Archive(std::string_view source = {}) : source_(source) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

  std::string written;

 private:
  void transfer_bytes(void* start, std::size_t count) {
    if (count == 0) return;
    if constexpr (reads) {
      require_left(count);
      std::memcpy(start, source_.data(), count);
      source_.remove_prefix(count);
    } else {
      written.append(static_cast<const char*>(start), count);
    }
  }

  void require_left(std::size_t count) const {
    if (count > source_.size()) throw input_error("the bytes are from another build of rayster");
  }

  template <typename List>
  void transfer_list(List& items) {
    std::size_t count = items.size();
    transfer(count);
    if constexpr (reads) {
      require_left(count);
      items.resize(count);
    }
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      transfer_bytes(items.data(), count * sizeof(typename List::value_type));
    } else {
      for (auto& item : items) transfer(item);
    }
  }

  template <typename Value>
  requires std::is_trivially_copyable_v<Value>
  void transfer(Value& value) { transfer_bytes(&value, sizeof value); }

  void transfer(std::string& text) { transfer_list(text); }

  template <typename Item>
  void transfer(std::vector<Item>& items) {
    transfer_list(items);
  }

  template <typename Value>
  void transfer(std::map<ObjectId, Value>& map) {
    std::vector<ObjectId> ids;
    ids.reserve(map.size());
    for (const auto& [id, value] : map) ids.push_back(id);
    transfer(ids);
    for (const ObjectId id : ids) transfer(reads ? map[id] : map.at(id));
  }

  template <typename Pixel>
  void transfer(Image<Pixel>& image) {
    (*this)(image.size, image.pixels);
  }

  // A revision means nothing in another process.
  void transfer(Mesh& mesh) {
    auto& [name, positions, normals, tangents, uvs, colors, triangles, materials, file_order,
           revision] = mesh;
    (*this)(name, positions, normals, tangents, uvs[0], uvs[1], colors, triangles, materials,
            file_order);
  }

  // All that follows its name is numbers.
  void transfer(Material& material) {
    transfer(material.name);
    char* const first = reinterpret_cast<char*>(&material.base_color);
    transfer_bytes(first, reinterpret_cast<char*>(&material + 1) - first);
  }

  void transfer(DeferredImage& image) {
    auto& [name, bytes, linear, bump_map] = image;
    (*this)(name, bytes, linear, bump_map);
  }

  void transfer(Environment& environment) {
    auto& [color, map, rotation, backdrop] = environment;
    (*this)(color, map, rotation, backdrop);
  }

  void transfer(SceneCamera& camera) {
    auto& [name, pose, lens, size, aperture, focus, distortion, plane, other_name, frame,
           original] = camera;
    (*this)(name, pose, lens, size, aperture, focus, distortion, plane, other_name, frame,
            original);
  }

  void transfer(Scene::Impl::Geometry& geometry) { (*this)(geometry.parts, geometry.users); }

  void transfer(SceneData& scene) {
    auto& [meshes, instances, materials, images, lights, environment, cameras, size, names,
           placements, given, deferred, revisions] = scene;
    (*this)(meshes, instances, materials, images, lights, environment, cameras, size, names,
            placements, given, deferred);
  }

  std::string_view source_;
};

}  // namespace

template <typename Archive>
void Scene::Impl::transfer(Archive& archive) {
  archive(data_, objects_, geometries_, mesh_uses_, triangles_, instances_, emission_ends_studio_,
          free_.meshes, free_.materials, free_.images, bounds_);
}

std::string Scene::to_bytes() const {
  impl_->data();
  Archive<false> archive;
  archive.written = signature;
  impl_->transfer(archive);
  std::uint32_t checksum = checksum_of(archive.written);
  archive(checksum);
  return std::move(archive.written);
}

Scene Scene::from_bytes(std::string_view bytes) {
  std::uint32_t checksum = 0;
  if (!bytes.starts_with(signature) || bytes.size() < signature.size() + sizeof checksum) {
    throw input_error("the bytes are no scene of rayster {}", RAYSTER_VERSION);
  }
  Archive<true>(bytes.substr(bytes.size() - sizeof checksum))(checksum);
  bytes.remove_suffix(sizeof checksum);
  if (checksum != checksum_of(bytes)) throw input_error("the scene's bytes are damaged");

  std::unique_ptr<Impl> impl(new Impl);
  Archive<true> archive(bytes.substr(signature.size()));
  impl->transfer(archive);
  return Scene(std::move(impl));
}

}  // namespace rayster
