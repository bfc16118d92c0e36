#include "rayster/io/assimp/assimp_transfer.hpp"

#include <cstring>
#include <type_traits>

namespace rayster {

namespace {

// One list of members serves both directions, so the two cannot disagree.
class Transfer {
 public:
  std::string packed;
  bool cut_short = false;

  Transfer() = default;
  explicit Transfer(std::string_view to_unpack) : left_(to_unpack), unpacking_(true) {}

  void carry(AssimpModel& m) {
    all(m.refusal, m.skipped, m.meshes, m.instances, m.object_names, m.materials, m.embedded,
        m.has_points_or_lines, m.has_animations);
  }

 private:
  void carry(Mesh& m) {
    all(m.name, m.positions, m.normals, m.uvs[0], m.colors, m.triangles, m.materials);
  }
  void carry(ClassicMaterial& material) {
    all(material.name, material.factors);
    for (ClassicMap& map : material.maps) all(map.file, map.options);
  }
  void carry(EmbeddedFiles& files) {
    std::vector<std::pair<std::string, std::string>> list(files.begin(), files.end());
    carry(list);
    if (unpacking_) files = {std::move_iterator(list.begin()), std::move_iterator(list.end())};
  }
  void carry(std::pair<std::string, std::string>& file) { all(file.first, file.second); }

  template <typename Value>
  void carry(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      copy(&value, sizeof value);
    } else {
      std::size_t count = value.size();
      carry(count);
      cut_short |= unpacking_ && count > left_.size();
      value.resize(cut_short ? 0 : count);
      if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
        copy(value.data(), value.size() * sizeof(typename Value::value_type));
      } else {
        for (auto& item : value) carry(item);
      }
    }
  }

  template <typename... Values>
  void all(Values&... values) {
    (carry(values), ...);
  }

  void copy(void* data, std::size_t size) {
    cut_short |= unpacking_ && size > left_.size();
    if (size == 0 || cut_short) return;
    if (unpacking_) {
      std::memcpy(data, left_.data(), size);
      left_.remove_prefix(size);
    } else {
      packed.append(static_cast<const char*>(data), size);
    }
  }

  std::string_view left_;
  bool unpacking_ = false;
};

}  // namespace

std::string pack_model(AssimpModel model) {
  Transfer transfer;
  transfer.carry(model);
  return std::move(transfer.packed);
}

std::optional<AssimpModel> unpack_model(std::string_view bytes) {
  AssimpModel model;
  Transfer transfer(bytes);
  transfer.carry(model);
  if (transfer.cut_short) return std::nullopt;
  return model;
}

}  // namespace rayster
