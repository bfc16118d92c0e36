#include "rayster/io/mesh/material/map_images.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/deferred_images.hpp"
#include "rayster/io/locate.hpp"

namespace rayster {

namespace {

constexpr int grey_channel = 4;

// No format says how deep a bump map is. Here white stands this far above black, as a share of the
// image's width.
constexpr float bump_depth = 1.0F / 256;

int channel_value(const Rgba8& pixel, int channel) {
  return channel == grey_channel ? (pixel.r + pixel.g + pixel.b) / 3 : pixel[channel];
}

}  // namespace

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

std::optional<MapImages::Index> MapImages::find(const MaterialSource& source, ClassicMap::Use use) {
  const std::string& name = source.material.maps[use].file;
  if (name.empty()) return std::nullopt;
  const bool is_color =
      use == ClassicMap::diffuse || use == ClassicMap::specular || use == ClassicMap::emission;
  const TexelEncoding encoding = is_color ? TexelEncoding::srgb : TexelEncoding::linear;
  const auto [entry, is_new] = by_name_.try_emplace({source.file, name, encoding});
  if (is_new) entry->second = load(source.file, name, encoding);
  return entry->second;
}

void MapImages::list_unread(const MaterialSource& source) {
  for (const ClassicMap& map : source.material.maps) {
    if (map.file.empty() || embedded_.contains(map.file)) continue;
    try {
      context_.files.push_back(locate(source.file.parent_path(), map.file, Search::nearby));
    } catch (const InputError&) {
      continue;  // a URL is no file
    }
  }
}

std::optional<MapImages::Index> MapImages::load(const Path& model, const std::string& name,
                                                TexelEncoding encoding) {
  try {
    const auto inside = embedded_.find(name);
    const bool linked = inside == embedded_.end();
    const Path file = linked ? locate(model.parent_path(), name, Search::nearby) : Path(name);
    const Path key = linked ? real_path(file) : file;
    if (const auto known = by_file_.find({key, encoding}); known != by_file_.end()) {
      return known->second;
    }
    std::string bytes = linked ? context_.read(file) : inside->second;
    const TextureHeader header = texture_header(bytes, file.string());
    require_room(header.size);
    const Index image =
        context_.defer_images && can_be_deferred(bytes)
            ? defer({file.string(), std::move(bytes), encoding == TexelEncoding::linear})
            : keep(decode_texture(bytes, file.string(), encoding));
    for (const TexelEncoding other : {TexelEncoding::srgb, TexelEncoding::linear}) {
      if (other == encoding || !header.floats) by_file_[{key, other}] = image;
    }
    return image;
  } catch (const InputError& error) {
    warn_once(model.string() + ": ", error);
    return std::nullopt;
  }
}

void MapImages::warn_once(const std::string& prefix, const InputError& error) {
  if (failures_.insert(error.what()).second) {
    context_.warn(fmt::format("{}a texture is left out: {}", prefix, error.what()));
  }
}

MapImages::Index MapImages::defer(DeferredImage file) {
  const glm::ivec2 size = texture_header(file.bytes, file.name).size;
  require_room(size);
  const Index image = keep(stand_in_image());
  texels_ += static_cast<std::size_t>(size.x) * size.y - 1;
  deferred_[image] = std::move(file);
  return image;
}

const Image<Rgba8>& MapImages::decoded(Index image) {
  if (const auto entry = deferred_.extract(image)) {
    try {
      images_[image] = decode_deferred(entry.mapped());
    } catch (const InputError& error) {
      warn_once("", error);  // and it stays white, which changes nothing that it multiplies
    }
  }
  return images_[image];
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
  if (is_new && deferred_.contains(image)) {
    DeferredImage file = deferred_[image];
    file.bump_map = true;
    entry->second = defer(std::move(file));
  } else if (is_new && !holds_normals(images_[image])) {
    entry->second = keep(normals_of_heights(images_[image]));
  }
  return entry->second;
}

AlphaMode MapImages::alpha_mode(Index image) {
  const auto [entry, is_new] = alpha_modes_.try_emplace(image, AlphaMode::opaque);
  if (!is_new) return entry->second;
  for (const Rgba8& pixel : decoded(image).pixels) {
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
    size = glm::max(size, decoded(*image).size);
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

void MapImages::require_room(glm::ivec2 size) const {
  if (texels_ + static_cast<std::size_t>(size.x) * size.y > limits::texels) {
    throw input_error("a model's images hold at most {} texels together", limits::texels);
  }
}

MapImages::Index MapImages::keep(Image<Rgba8> image) {
  require_room(image.size);
  texels_ += image.pixels.size();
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
      if (auto file = deferred_.extract(texture->image)) {
        scene.deferred_images[entry->second] = std::move(file.mapped());
      }
      texture->image = entry->second;
    }
  }
}

}  // namespace rayster
