#include "rayster/io/three_mf/properties.hpp"

#include <charconv>
#include <cmath>

#include "rayster/io/mesh/colors.hpp"

namespace rayster::three_mf {

namespace {

Wrap wrap_of_style(std::string_view style) {
  if (style == "mirror") return Wrap::mirror;
  return style == "clamp" || style == "none" ? Wrap::clamp : Wrap::repeat;
}

}  // namespace

Palette::Palette(Package& package, Path file, Repairs& repairs, ImportContext& context)
    : materials{{plain_material(false), file}, {plain_material(true), file}},
      package_(package),
      file_(std::move(file)),
      repairs_(repairs),
      context_(context) {
  materials[Paint::under_colors].material.name = "colors";
}

// #RRGGBB or #RRGGBBAA, in sRGB. What is printed is solid, whatever its alpha.
std::optional<glm::vec4> Palette::color_in(pugi::xml_node node, std::string_view name) {
  const std::string_view text = attribute(node, name);
  std::uint32_t bits = 0;
  if ((text.size() != 7 && text.size() != 9) || text[0] != '#' ||
      std::from_chars(&text[1], text.data() + 7, bits, 16).ptr != text.data() + 7) {
    repairs_.note(Damage::color);
    return std::nullopt;
  }
  return vertex_color(glm::dvec3(bits >> 16, bits >> 8 & 255, bits & 255) / 255.0);
}

std::uint32_t Palette::add_texture(pugi::xml_node texture) {
  const std::string part(attribute(texture, "path"));
  ClassicMaterial material{.name = part};
  try {
    if (context_.images != ImageNeeds::alpha) {
      if (!images.contains(part)) images.emplace(part, package_.read(part));
      ClassicMap& map = material.maps[ClassicMap::diffuse];
      map.file = part;
      map.options.wrap = {wrap_of_style(attribute(texture, "tilestyleu")),
                          wrap_of_style(attribute(texture, "tilestylev"))};
    }
  } catch (const InputError& error) {
    context_.warn(fmt::format("{}: a texture is left out: {}", file_.string(), error.what()));
  }
  materials.push_back({std::move(material), file_});
  return static_cast<std::uint32_t>(materials.size() - 1);
}

// A composite shows the colours of its base materials in the shares that it holds of them.
Paint Palette::mixture(pugi::xml_node entry, double bases, const std::vector<double>& indices,
                       const PaintGroups& groups) {
  const std::vector<double> shares = numbers_in(attribute(entry, "values"));
  glm::dvec4 sum(0);
  for (std::size_t i = 0; i < std::min(shares.size(), indices.size()); ++i) {
    const auto& color =
        materials[find(groups, bases, indices[i]).material].material.factors.diffuse;
    if (color && shares[i] > 0) sum += std::min(shares[i], 1.0) * glm::dvec4(*color, 1);
  }
  return sum.a > 0 ? Paint{Paint::under_colors, sum / sum.a} : Paint{};
}

PaintGroups Palette::read_groups(pugi::xml_node resources) {
  PaintGroups groups;
  std::map<double, std::uint32_t> textures;
  const auto for_each = [&](std::string_view kind, const auto& read) {
    for (const pugi::xml_node node : children(resources, kind)) {
      if (const double id = number_in(node, "id"); !std::isnan(id)) read(node, id);
    }
  };
  for_each("texture2d", [&](pugi::xml_node node, double id) { textures[id] = add_texture(node); });
  for_each("basematerials", [&](pugi::xml_node group, double id) {
    for (const pugi::xml_node base : children(group, "base")) {
      groups[id].push_back({static_cast<std::uint32_t>(materials.size())});
      materials.push_back({{.name = std::string(attribute(base, "name"))}, file_});
      materials.back().material.factors.diffuse = color_in(base, "displaycolor");
    }
  });
  for_each("colorgroup", [&](pugi::xml_node group, double id) {
    for (const pugi::xml_node entry : children(group, "color")) {
      const std::optional<glm::vec4> color = color_in(entry, "color");
      groups[id].push_back({color ? Paint::under_colors : Paint::plain, color});
    }
  });
  for_each("texture2dgroup", [&](pugi::xml_node group, double id) {
    const double image = number_in(group, "texid");
    if (std::isnan(image) || !textures.contains(image)) return;
    for (const pugi::xml_node entry : children(group, "tex2coord")) {
      groups[id].push_back({.material = textures[image],
                            .uv = repairs_.uv({number_in(entry, "u"), number_in(entry, "v")})});
    }
  });
  for_each("compositematerials", [&](pugi::xml_node group, double id) {
    const double bases = number_in(group, "matid");
    const std::vector<double> indices = numbers_in(attribute(group, "matindices"));
    for (const pugi::xml_node entry : children(group, "composite")) {
      const Paint paint = mixture(entry, bases, indices, groups);
      groups[id].push_back(paint);
    }
  });
  // Of several layers, the top one shows.
  for_each("multiproperties", [&](pugi::xml_node group, double id) {
    const std::vector<double> layers = numbers_in(attribute(group, "pids"));
    if (layers.empty()) return;
    for (const pugi::xml_node entry : children(group, "multi")) {
      const std::vector<double> indices = numbers_in(attribute(entry, "pindices"));
      const std::size_t top = layers.size() - 1;
      const Paint paint = find(groups, layers[top], top < indices.size() ? indices[top] : 0);
      groups[id].push_back(paint);
    }
  });
  return groups;
}

Paint Palette::find(const PaintGroups& groups, double group, double index) {
  const auto entries = std::isnan(group) ? groups.end() : groups.find(group);
  if (entries != groups.end() && index >= 0 &&
      index < static_cast<double>(entries->second.size())) {
    return entries->second[static_cast<std::size_t>(index)];
  }
  repairs_.note(Damage::material);
  return {};
}

}  // namespace rayster::three_mf
