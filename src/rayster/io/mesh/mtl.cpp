#include "rayster/io/mesh/mtl.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// One number is a grey. Nothing for a colour given as a spectrum or in CIE XYZ.
std::optional<glm::dvec3> read_mtl_color(Lines& line) {
  const std::string_view form = Lines(line).word();
  if (form == "spectral" || form == "xyz") return std::nullopt;
  const double first = line.number();
  if (!line.more()) return glm::dvec3(first);
  const double second = line.number();
  return glm::dvec3(first, second, line.number());
}

float map_factor(double value) {
  return static_cast<float>(std::clamp(value, -1e9, 1e9));
}

// u [v [w]]
glm::vec2 read_map_pair(Lines& line, double otherwise) {
  const double u = line.number();
  const double v = line.number_if_any().value_or(otherwise);
  line.number_if_any();
  return {map_factor(u), map_factor(v)};
}

// False if the next word is no option, and so starts the file's name.
bool read_map_option(Lines& line, ClassicMap::Options& options) {
  static const std::set<std::string> unused_with_one_value{
      "-blendu", "-blendv", "-boost", "-cc", "-colorspace", "-texres", "-type"};
  Lines after = line;
  const std::string option = lower_case(after.word());
  if (option == "-s") {
    options.scale = read_map_pair(after, 1);
  } else if (option == "-o") {
    options.offset = read_map_pair(after, 0);
  } else if (option == "-bm") {
    options.strength = map_factor(after.number());
  } else if (option == "-clamp") {
    options.wrap.fill(lower_case(after.word()) == "on" ? Wrap::clamp : Wrap::repeat);
  } else if (option == "-imfchan") {
    const std::size_t channel = std::string_view("rgbm").find(after.word());  // m is for matte
    if (channel != std::string_view::npos) options.channel = static_cast<int>(channel);
  } else if (option == "-t" || option == "-mm") {
    read_map_pair(after, 0);
  } else if (unused_with_one_value.contains(option)) {
    after.word();
  } else {
    return false;
  }
  line = after;
  return true;
}

ClassicMap read_map(Lines& line) {
  ClassicMap map;
  while (read_map_option(line, map.options)) {
  }
  // Some exporters put the options last.
  Lines after_name = line;
  const std::string_view first_word = after_name.word();
  map.file = line.rest();
  while (read_map_option(after_name, map.options)) map.file = first_word;
  return map;
}

// A material, with the statements whose meaning depends on others.
struct MtlEntry {
  ClassicMaterial material;
  std::optional<double> dissolve, transparency;
  std::optional<glm::dvec3> ambient;
  double illumination = 2;
  bool by_blender = false;

  void read(const std::string& key, Lines& line) {
    static const std::map<std::string, ClassicMap::Use> map_uses{
        {"map_kd", ClassicMap::diffuse},   {"map_d", ClassicMap::opacity},
        {"map_ks", ClassicMap::specular},  {"map_ke", ClassicMap::emission},
        {"map_pr", ClassicMap::roughness}, {"map_pm", ClassicMap::metallic},
        {"norm", ClassicMap::normal},      {"map_kn", ClassicMap::normal},
        {"bump", ClassicMap::bump},        {"map_bump", ClassicMap::bump}};
    if (const auto use = map_uses.find(key); use != map_uses.end()) {
      material.maps[use->second] = read_map(line);
    }
    if (by_blender && key == "map_ns") material.maps[ClassicMap::roughness] = read_map(line);
    if (by_blender && key == "map_refl") material.maps[ClassicMap::metallic] = read_map(line);
    if (by_blender && key == "ka") ambient = read_mtl_color(line);
    ClassicMaterial::Factors& factors = material.factors;
    if (key == "kd") factors.diffuse = read_mtl_color(line);
    if (key == "ks") factors.specular = read_mtl_color(line);
    if (key == "ke") factors.emission = read_mtl_color(line);
    if (key == "ns") factors.shininess = line.number();
    if (key == "ni") factors.ior = line.number();
    if (key == "pr") factors.roughness = line.number();
    if (key == "pm") factors.metallic = line.number();
    if (key == "ps") factors.sheen = line.number();
    if (key == "pc") factors.clearcoat = line.number();
    if (key == "pcr") factors.clearcoat_roughness = line.number();
    if (key == "tr") transparency = line.number();
    if (key == "illum") illumination = line.number();
    if (key == "d") {
      if (Lines(line).word() == "-halo") line.word();
      dissolve = line.number();
    }
  }

  ClassicMaterial finished() && {
    ClassicMaterial::Factors& factors = material.factors;
    // Tr is 1 - d, but some exporters write Tr 1 for opaque, and nobody means it as invisible.
    const double clear = transparency.value_or(0);
    factors.opacity = dissolve.value_or(clear < 1 ? 1 - clear : 1);
    // Blender's Ns is no Phong exponent, but 1000 (1 - roughness)^2.
    if (by_blender && factors.shininess && !factors.roughness) {
      factors.roughness = 1 - std::sqrt(std::max(*factors.shininess, 0.0) / 1000);
    }
    // With these two models it says only that Ka holds how metallic the material is.
    if (by_blender && (illumination == 3 || illumination == 6)) {
      if (ambient && !factors.metallic) factors.metallic = ambient->r;
      illumination = 2;
    }
    // Model 4 should be glass too, but Maya writes it for everything.
    if (illumination < 2) factors.specular = glm::dvec3(0);
    if (illumination == 3 || illumination == 5) factors.finish = ClassicMaterial::Finish::mirror;
    if (illumination == 6 || illumination == 7) factors.finish = ClassicMaterial::Finish::glass;
    return std::move(material);
  }
};

}  // namespace

std::vector<ClassicMaterial> parse_mtl(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  std::vector<ClassicMaterial> materials;
  std::optional<MtlEntry> entry;
  for (Lines line(text, file); line.next();) {
    const std::string key = lower_case(line.word());
    if (key == "newmtl") {
      if (entry) materials.push_back(std::move(*entry).finished());
      entry = MtlEntry{.material = {.name = std::string(line.rest())},
                       .by_blender = text.starts_with("# Blender")};
    } else if (entry) {
      entry->read(key, line);
    }
  }
  if (entry) materials.push_back(std::move(*entry).finished());
  return materials;
}

}  // namespace rayster
