// A RawModel as bytes, to carry it from the helper process to the library.
#pragma once

#include <cstring>
#include <string_view>
#include <type_traits>

#include "rayster/io/assimp/raw_model.hpp"

namespace rayster {

/// One list of members serves both directions, so the two cannot disagree.
class Transfer {
 public:
  static std::string pack(RawModel model) {
    Transfer transfer;
    transfer.carry(model);
    return std::move(transfer.packed_);
  }

  /// Nothing if `bytes` end early.
  static std::optional<RawModel> unpack(std::string_view bytes) {
    Transfer transfer;
    transfer.left_ = bytes;
    transfer.unpacking_ = true;
    RawModel model;
    transfer.carry(model);
    if (transfer.cut_short_) return std::nullopt;
    return model;
  }

 private:
  void carry(RawModel& m) {
    all(m.refusal, m.skipped, m.meshes, m.nodes, m.materials, m.embedded, m.world_from_file,
        m.has_animations, m.has_damaged_material);
  }
  void carry(RawMesh& m) {
    all(m.name, m.material, m.positions, m.normals, m.colors, m.uvs, m.face_sizes, m.indices);
  }
  void carry(RawNode& node) { all(node.name, node.parent, node.parent_from_node, node.meshes); }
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
      cut_short_ |= unpacking_ && count > left_.size();
      value.resize(cut_short_ ? 0 : count);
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
    cut_short_ |= unpacking_ && size > left_.size();
    if (size == 0 || cut_short_) return;
    if (unpacking_) {
      std::memcpy(data, left_.data(), size);
      left_.remove_prefix(size);
    } else {
      packed_.append(static_cast<const char*>(data), size);
    }
  }

  std::string packed_;
  std::string_view left_;
  bool unpacking_ = false, cut_short_ = false;
};

}  // namespace rayster
