#include "rayster/io/mesh/material/mtl.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/repairs.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// A statement, whose damaged numbers are noted and come back as nothing.
struct MtlLine : Lines {
  Repairs* repairs;

  std::optional<double> value() {
    if (const double number = number_or_nan(); !std::isnan(number)) return number;
    repairs->note(Damage::material, {"line", line_number()});
    return std::nullopt;
  }

  // For a number that may be left out.
  bool has_value() const {
    Lines ahead = *this;
    return ahead.number_if_any() || spells_non_finite(ahead.word());
  }
};

// One number is a grey. Nothing for a colour given as a spectrum or in CIE XYZ.
std::optional<glm::dvec3> read_mtl_color(MtlLine& line) {
  const std::string_view form = MtlLine(line).word();
  if (form == "spectral" || form == "xyz") return std::nullopt;
  const std::optional<double> red = line.value();
  const bool grey = !line.more();
  const auto green = grey ? red : line.value(), blue = grey ? red : line.value();
  if (!red || !green || !blue) return std::nullopt;
  return glm::dvec3(*red, *green, *blue);
}

float read_map_factor(MtlLine& line, double otherwise) {
  return static_cast<float>(std::clamp(line.value().value_or(otherwise), -1e9, 1e9));
}

// u [v [w]]
glm::vec2 read_map_pair(MtlLine& line, float otherwise) {
  const float u = read_map_factor(line, otherwise);
  const float v = line.has_value() ? read_map_factor(line, otherwise) : otherwise;
  if (line.has_value()) line.word();
  return {u, v};
}

// False if the next word is no option, and so starts the file's name.
bool read_map_option(MtlLine& line, ClassicMap::Options& options) {
  static const std::set<std::string> unused_with_one_value{
      "-blendu", "-blendv", "-boost", "-cc", "-colorspace", "-texres", "-type"};
  MtlLine after = line;
  const std::string option = lower_case(after.word());
  if (option == "-s") {
    options.scale = read_map_pair(after, 1);
  } else if (option == "-o") {
    options.offset = read_map_pair(after, 0);
  } else if (option == "-bm") {
    options.strength = read_map_factor(after, 1);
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

ClassicMap read_map(MtlLine& line) {
  ClassicMap map;
  while (read_map_option(line, map.options)) {
  }
  // Some exporters put the options last.
  MtlLine after_name = line;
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

  void read(const std::string& key, MtlLine& line) {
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
    if (key == "ns") factors.shininess = line.value();
    if (key == "ni") factors.ior = line.value().value_or(factors.ior);
    if (key == "pr") factors.roughness = line.value();
    if (key == "pm") factors.metallic = line.value();
    if (key == "ps") factors.sheen = line.value().value_or(factors.sheen);
    if (key == "pc") factors.clearcoat = line.value().value_or(factors.clearcoat);
    if (key == "pcr")
      factors.clearcoat_roughness = line.value().value_or(factors.clearcoat_roughness);
    if (key == "tr") transparency = line.value();
    if (key == "illum") illumination = line.value().value_or(illumination);
    if (key == "d") {
      if (MtlLine(line).word() == "-halo") line.word();
      dissolve = line.value();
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

std::vector<ClassicMaterial> parse_mtl(std::string bytes, const std::string& file,
                                       const Warn& warn) {
  const std::string text = decode_text(std::move(bytes), file);
  std::vector<ClassicMaterial> materials;
  std::optional<MtlEntry> entry;
  Repairs repairs;
  for (MtlLine line{{text, file}, &repairs}; line.next();) {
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
  repairs.report(file, warn);
  return materials;
}

}  // namespace rayster
