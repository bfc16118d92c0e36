// The property groups of a 3MF model part: base materials, colours and textures.
#pragma once

#include <map>

#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/mesh/repairs.hpp"
#include "rayster/io/three_mf/package.hpp"

namespace rayster::three_mf {

/// What one entry of a group gives to a corner. A triangle has its first corner's material.
struct Paint {
  static constexpr std::uint32_t plain = 0, under_colors = 1;

  std::uint32_t material = plain;
  std::optional<glm::vec4> color;  ///< linear
  std::optional<glm::vec2> uv;
};

/// By the id of their group.
using PaintGroups = std::map<double, std::vector<Paint>>;

/// Collects the materials and images of all the parts of a file.
class Palette {
 public:
  std::vector<MaterialSource> materials;
  EmbeddedFiles images;

  Palette(Package& package, Path file, Repairs& repairs, ImportContext& context);

  PaintGroups read_groups(pugi::xml_node resources);

  /// A plain one, and a note of the damage, if there is no such entry.
  Paint find(const PaintGroups& groups, double group, double index);

 private:
  std::optional<glm::vec4> color_in(pugi::xml_node node, std::string_view name);
  std::uint32_t add_texture(pugi::xml_node texture);
  Paint mixture(pugi::xml_node entry, double bases, const std::vector<double>& indices,
                const PaintGroups& groups);

  Package& package_;
  Path file_;
  Repairs& repairs_;
  ImportContext& context_;
};

}  // namespace rayster::three_mf
