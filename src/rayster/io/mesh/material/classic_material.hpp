// Materials as MTL, FBX and Collada describe them: Phong's model, with later additions.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <rayster/material.hpp>

namespace rayster {

/// An image that a material refers to.
struct ClassicMap {
  enum Use { diffuse, opacity, specular, emission, roughness, metallic, normal, bump, use_count };
  struct Options {
    glm::vec2 scale{1}, offset{0};  ///< of UVs whose (0, 0) is the image's bottom left
    float rotation = 0;             ///< radians, counter-clockwise about the image's centre
    std::array<Wrap, 2> wrap{Wrap::repeat, Wrap::repeat};
    float strength = 1;          ///< of a bump or normal map
    std::optional<int> channel;  ///< of a map of one value: 0 to 3 for r, g, b and a
  };

  std::string file;  ///< as the model names it; empty for no map
  Options options;
};

struct ClassicMaterial {
  enum class Finish { plastic, mirror, glass };
  /// Colours are linear. All are finite.
  struct Factors {
    std::optional<glm::dvec3> diffuse, specular, emission;
    std::optional<double> shininess, roughness, metallic;
    double opacity = 1, ior = 1.5, sheen = 0, clearcoat = 0, clearcoat_roughness = 0;
    Finish finish = Finish::plastic;
    bool double_sided = false;
    bool maps_replace_colors = false;  ///< else they multiply them
  };

  std::string name;
  Factors factors;
  std::array<ClassicMap, ClassicMap::use_count> maps;
};

/// Image files inside a model, by the names that its maps use.
using EmbeddedFiles = std::map<std::string, std::string>;

}  // namespace rayster
