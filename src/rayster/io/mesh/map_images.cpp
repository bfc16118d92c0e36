#include "rayster/io/mesh/map_images.hpp"

#include <algorithm>
#include <set>

#include <glm/geometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/locate.hpp"
#include "rayster/io/texture_file.hpp"

namespace rayster {

namespace {

constexpr int grey_channel = 4;

// No format says how deep a bump map is. Here white stands this far above black, as a share of the
// image's width.
constexpr float bump_depth = 1.0F / 256;

int channel_value(const Rgba8& pixel, int channel) {
  return channel == grey_channel ? (pixel.r + pixel.g + pixel.b) / 3 : pixel[channel];
}

// Normal maps are blue on the whole, and heights are not, even if they are tinted.
bool holds_normals(const Image<Rgba8>& image) {
  std::int64_t blueness = 0;
  for (const Rgba8& pixel : image.pixels) blueness += 2 * pixel.b - pixel.r - pixel.g;
  return blueness > 64 * std::ssize(image.pixels);
}

Image<Rgba8> normals_of_heights(const Image<Rgba8>& heights) {
  const glm::ivec2 size = heights.size;
  const auto height = [&](int x, int y) {  // in pixels
    const Rgba8& pixel = heights.at((x + size.x) % size.x, (y + size.y) % size.y);
    return bump_depth * size.x * channel_value(pixel, grey_channel) / 255;
  };
  Image<Rgba8> normals(size);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const glm::vec3 normal = glm::normalize(
          glm::vec3(height(x - 1, y) - height(x + 1, y), height(x, y + 1) - height(x, y - 1), 2));
      normals.at(x, y) = Rgba8(glm::round(127.5F * (normal + 1.0F)), 255);
    }
  }
  return normals;
}

bool names_a_known_format(const Path& path) {
  return std::set<std::string>{".png", ".jpg", ".jpeg", ".tga", ".bmp"}.contains(ending_of(path));
}

}  // namespace

std::optional<MapImages::Index> MapImages::find(const MaterialSource& source, ClassicMap::Use use) {
  const std::string& name = source.material.maps[use].file;
  if (name.empty()) return std::nullopt;
  const auto [entry, is_new] = by_name_.try_emplace({source.file, name});
  if (is_new) entry->second = load(source.file, name);
  return entry->second;
}

std::optional<MapImages::Index> MapImages::load(const Path& model, const std::string& name) {
  bool damaged = false;  // if it fails from here on
  try {
    if (const auto inside = embedded_.find(name); inside != embedded_.end()) {
      damaged = names_a_known_format(name);
      return keep(decode_texture(inside->second, name));
    }
    const Path path = locate(model.parent_path(), name, Search::nearby);
    const Path key = real_path(path);
    if (const auto known = by_file_.find(key); known != by_file_.end()) return known->second;
    const std::string bytes = context_.read(path);
    damaged = names_a_known_format(path);
    return by_file_[key] = keep(decode_texture(bytes, path.string()));
  } catch (const InputError& error) {
    if (damaged) throw input_error("{}: {}", model.string(), error.what());
    context_.warn(fmt::format("{}: a texture is left out: {}", model.string(), error.what()));
    return std::nullopt;
  }
}

MapImages::Index MapImages::with_opacity(std::optional<Index> color, Channel opacity) {
  if (opacity.image && !opacity.channel) {
    const bool has_alpha = alpha_mode(*opacity.image) != AlphaMode::opaque;
    if (has_alpha || opacity.image == color) opacity.channel = 3;
  }
  if (!opacity.image && color && alpha_mode(*color) == AlphaMode::opaque) return *color;
  if (color && opacity.image == color && opacity.channel == 3) return *color;
  return packed({{{color, 0}, {color, 1}, {color, 2}, opacity}});
}

MapImages::Index MapImages::metallic_roughness(const Channel& metallic, const Channel& roughness) {
  return packed({{{}, roughness, metallic, {}}});
}

MapImages::Index MapImages::normals(Index image) {
  const auto [entry, is_new] = normals_.try_emplace(image, image);
  if (is_new && !holds_normals(images_[image])) {
    entry->second = keep(normals_of_heights(images_[image]));
  }
  return entry->second;
}

AlphaMode MapImages::alpha_mode(Index image) {
  const auto [entry, is_new] = alpha_modes_.try_emplace(image, AlphaMode::opaque);
  if (!is_new) return entry->second;
  for (const Rgba8& pixel : images_[image].pixels) {
    if (pixel.a == 255) continue;
    if (pixel.a != 0) return entry->second = AlphaMode::blend;
    entry->second = AlphaMode::mask;
  }
  return entry->second;
}

MapImages::Index MapImages::packed(const std::array<Channel, 4>& channels) {
  Recipe recipe;
  glm::ivec2 size(1);
  for (int i = 0; i < 4; ++i) {
    const auto& [image, channel] = channels[i];
    if (!image) continue;
    recipe[i] = {*image, channel.value_or(grey_channel)};
    size = glm::max(size, images_[*image].size);
  }
  if (const auto known = packed_.find(recipe); known != packed_.end()) return known->second;

  Image<Rgba8> result(size, Rgba8(255));
  for (int i = 0; i < 4; ++i) {
    const auto& step = recipe[i];
    if (!step) continue;
    const Image<Rgba8>& source = images_[step->first];
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        const Rgba8& pixel = source.at(x * source.size.x / size.x, y * source.size.y / size.y);
        result.at(x, y)[i] = static_cast<std::uint8_t>(channel_value(pixel, step->second));
      }
    }
  }
  return packed_[recipe] = keep(std::move(result));
}

MapImages::Index MapImages::keep(Image<Rgba8> image) {
  texels_ += image.pixels.size();
  if (texels_ > limits::texels) {
    throw input_error("a model's images hold at most {} texels together", limits::texels);
  }
  images_.push_back(std::move(image));
  return static_cast<Index>(images_.size() - 1);
}

void MapImages::hand_over(SceneData& scene) && {
  std::map<Index, Index> moved;
  for (Material& material : scene.materials) {
    for (std::optional<Texture>& texture : material.textures) {
      if (!texture) continue;
      const auto [entry, is_new] = moved.try_emplace(texture->image, scene.images.size());
      if (is_new) scene.images.push_back(std::move(images_[texture->image]));
      texture->image = entry->second;
    }
  }
}

}  // namespace rayster
