#include "rayster/render/path/light_sources.hpp"

#include <cmath>
#include <numeric>

#include "rayster/image/mipmap.hpp"
#include "rayster/render/gpu_scene/albedo_table.hpp"
#include "rayster/render/path/area_lights.hpp"

namespace rayster {

namespace {

static_assert(gpu::SAMPLING_LIGHTS == static_cast<int>(Sampling::lights) &&
              gpu::SAMPLING_MATERIALS == static_cast<int>(Sampling::materials));

// The mean of each texel's square once the map is interpolated, which spills a sun into the texels
// around it.
Image<double> interpolated_brightness(const Image<glm::vec3>& map, glm::vec3 color) {
  const auto fraction = [](int step) { return step == 0 ? 0.75 : 0.125; };
  Image<double> brightness(map.size);
  for (int y = 0; y < map.size.y; ++y) {
    for (int x = 0; x < map.size.x; ++x) {
      for (int i = 0; i < 9; ++i) {
        const glm::ivec2 step(i % 3 - 1, i / 3 - 1);
        const glm::vec3 texel = map.at((x + step.x + map.size.x) % map.size.x,
                                       std::clamp(y + step.y, 0, map.size.y - 1));
        brightness.at(x, y) +=
            fraction(step.x) * fraction(step.y) * glm::dot(glm::dvec3(texel), glm::dvec3(color));
      }
    }
  }
  return brightness;
}

double row_area(int y, glm::ivec2 size) {
  return std::sin(std::numbers::pi * (y + 0.5) / size.y);
}

double mean_over_sphere(const Image<double>& map) {
  double sum = 0, area = 0;
  for (int y = 0; y < map.size.y; ++y) {
    const std::span row(&map.at(0, y), map.size.x);
    sum += row_area(y, map.size) * std::accumulate(row.begin(), row.end(), 0.0);
    area += row_area(y, map.size) * map.size.x;
  }
  return sum / area;
}

gpu::Table add_environment(const Image<double>& brightness, double mean, Tables& tables) {
  const glm::ivec2 size = brightness.size;
  std::vector<double> cells(size.x), row_weights;
  std::vector<gpu::Table> rows;
  for (int y = 0; y < size.y; ++y) {
    // The materials' own directions find the dim, wide parts well enough (Karlik et al. 2019, "MIS
    // compensation").
    for (int x = 0; x < size.x; ++x) {
      cells[x] = std::max({brightness.at(x, y) - mean, 0.1 * brightness.at(x, y), 0.0});
    }
    rows.push_back(tables.add(cells));
    row_weights.push_back(row_area(y, size) * std::accumulate(cells.begin(), cells.end(), 0.0));
  }
  return tables.add_parent(row_weights, rows);
}

gl::Defines material_features(const SceneData& scene) {
  const std::vector<bool> used = used_materials(scene);
  bool specular = false, openings = false, emission = false, rough_solids = false;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (!used[i]) continue;
    const Material& material = scene.materials[i];
    specular |= material.specular + material.metallic + material.clearcoat + material.transmission +
                    material.iridescence >
                0;
    rough_solids |= is_solid(material) && material.roughness > 0.1F;
    openings |= material.alpha_mode != AlphaMode::opaque ||
                (material.transmission > 0 && material.thickness == 0);
    emission |= material.unlit || material.emission != glm::vec3(0);
  }
  return {{"HAS_SPECULAR", specular},
          {"HAS_OPENINGS", openings},
          {"HAS_EMISSION", emission},
          {"HAS_ROUGH_SOLIDS", rough_solids}};
}

gl::Texture uploaded_glass_table() {
  const std::vector<Image<glm::vec4>> layers = glass_albedo_table();
  const auto count = static_cast<int>(layers.size());
  gl::Texture texture = gl::Texture::array(GL_RGBA32F, layers[0].size, count);
  for (int i = 0; i < count; ++i) {
    texture.write({0, 0, i}, layers[i].size, GL_RGBA, GL_FLOAT, layers[i].pixels.data());
  }
  texture.set_filter(GL_LINEAR, GL_LINEAR);
  return texture;
}

// Area lights that are small, and hardly brighter than the sky, add little noise when paths only
// run into them. Aiming at them would cost every path time.
bool is_drowned(const AreaLightTable& emitters, double sky_radiance, const Box& box) {
  const glm::dvec3 size = box.high - box.low;
  const double area = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
  return emitters.brightest < 4 * sky_radiance && emitters.power < 0.002 * sky_radiance * area;
}

}  // namespace

LightSources::LightSources(const GpuScene& gpu_scene) {
  Tables tables;
  const AreaLightTable emitters = add_area_lights(gpu_scene, tables);
  sources_.emitters = emitters.table;

  const Environment& environment = gpu_scene.scene().environment;
  const glm::vec3 tint = environment.color / 3.0F;
  double sky = tint.r + tint.g + tint.b;
  if (!environment.map.empty()) {
    sources_.grid_size = glm::clamp(environment.map.size, {64, 32}, {1024, 512});
    const Image<double> brightness =
        interpolated_brightness(resized(environment.map, sources_.grid_size), tint);
    sky = mean_over_sphere(brightness);
    sources_.environment = add_environment(brightness, sky, tables);
  }
  const bool aims =
      emitters.area_lights > 0 && !is_drowned(emitters, sky, bounds(gpu_scene.scene()));
  features_ = material_features(gpu_scene.scene());
  features_.insert(
      {{"MIP_LEVELS", 0},
       {"HAS_ENVIRONMENT", sky > 0},
       {"EMITTER_CANDIDATES", !aims                      ? 0
                              : emitters.area_lights > 8 ? 8
                                                         : std::min(emitters.area_lights, 2)}});
  if (features_.at("HAS_ROUGH_SOLIDS") != 0) glass_table_ = uploaded_glass_table();
  shadows_cross_ = features_.at("HAS_OPENINGS") != 0 ||
                   (gpu_scene.materials().has("HAS_SOLIDS") && !gpu_scene.scene().lights.empty());

  tables_ = {GL_RGBA32UI, tables.children.size()};
  tables_.buffer().write(tables.children);
  cdf_ = {GL_R32UI, tables.cdf.size()};
  cdf_.buffer().write(tables.cdf);
}

gl::Defines LightSources::defines(const RenderSettings& settings) const {
  gl::Defines defines = features_;
  defines["GUIDES"] = int{settings.denoise};
  return defines;
}

void LightSources::bind(const RenderSettings& settings) {
  sources_.sampling = static_cast<int>(settings.sampling);
  sources_.punctual_shadows = glm::uint{settings.shadows};
  block_.set(sources_);
  block_.bind_uniform(gpu::UNIFORM_SOURCES);
  tables_.bind(gpu::UNIT_TABLES);
  cdf_.bind(gpu::UNIT_CDF);
  glass_table_.bind(gpu::UNIT_GLASS_TABLE);
}

}  // namespace rayster
