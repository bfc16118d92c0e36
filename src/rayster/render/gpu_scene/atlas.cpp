#include "rayster/render/gpu_scene/atlas.hpp"

#include <algorithm>
#include <cmath>

#include <stb/stb_rect_pack.h>

#include "common/shared.h"
#include "rayster/base/parallel.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/image/mipmap.hpp"

namespace rayster {

namespace {

constexpr int border = 1;

// The largest image fills one layer with its mip levels beside it. Small ones share layers.
glm::ivec2 layer_size(const std::vector<glm::ivec2>& sizes, int most) {
  glm::ivec2 biggest(1);
  double area = 0;
  for (const glm::ivec2 size : sizes) {
    biggest = glm::max(biggest, size);
    area += static_cast<double>(size.x + 2 * border) * (size.y + 2 * border);
  }
  constexpr int room_for_borders = 32;
  const glm::ivec2 for_one = glm::ivec2(biggest.x * 3 / 2, biggest.y) + room_for_borders;
  const auto for_all = static_cast<int>(std::min(std::sqrt(1.2 * area), 1088.0));
  return glm::min(glm::max(for_one, for_all), most);
}

// The corner of each rectangle's border, with its layer as z.
std::vector<glm::ivec3> pack_layers(const std::vector<glm::ivec2>& sizes, glm::ivec2 layer) {
  std::vector<stbrp_rect> left;
  left.reserve(sizes.size());
  for (int i = 0; i < std::ssize(sizes); ++i) {
    left.push_back({.id = i, .w = sizes[i].x + 2 * border, .h = sizes[i].y + 2 * border});
  }
  std::vector<glm::ivec3> corners(sizes.size());
  std::vector<stbrp_node> skyline(layer.x);
  for (int z = 0; !left.empty(); ++z) {
    stbrp_context packer;
    stbrp_init_target(&packer, layer.x, layer.y, skyline.data(), layer.x);
    stbrp_pack_rects(&packer, left.data(), static_cast<int>(left.size()));
    for (const stbrp_rect& rectangle : left) corners[rectangle.id] = {rectangle.x, rectangle.y, z};
    std::erase_if(left, [](const stbrp_rect& rectangle) { return rectangle.was_packed != 0; });
  }
  return corners;
}

// The border holds what a filter would find beyond the edge.
Image<Rgba8> with_border(const Image<Rgba8>& image, std::array<bool, 2> repeats) {
  const auto source = [&](int i, int axis) {
    const int size = image.size[axis];
    return repeats[axis] ? (i + size) % size : std::clamp(i, 0, size - 1);
  };
  Image<Rgba8> framed(image.size + 2 * border);
  for (int y = 0; y < framed.size.y; ++y) {
    const Rgba8* row = &image.at(0, source(y - border, 1));
    framed.at(0, y) = row[source(-1, 0)];
    std::copy_n(row, image.size.x, &framed.at(border, y));
    framed.at(framed.size.x - 1, y) = row[source(image.size.x, 0)];
  }
  return framed;
}

// Its last `count` mip levels, each with a border.
std::vector<Image<Rgba8>> framed_levels(const Image<Rgba8>& image, const Atlas::Entry& entry,
                                        int count) {
  std::vector<Image<Rgba8>> levels;
  Image<Rgba8> smaller;
  for (const Image<Rgba8>* level = &image;; level = &smaller) {
    levels.push_back(with_border(*level, entry.repeats));
    if (level->size == glm::ivec2(1)) break;
    smaller = halved(*level, entry.srgb);
  }
  levels.erase(levels.begin(), levels.end() - count);
  return levels;
}

}  // namespace

Atlas::Atlas(const std::vector<Image<Rgba8>>& images, const std::vector<Entry>& entries) {
  if (entries.empty()) return;
  const int most = gl::get_integer(GL_MAX_TEXTURE_SIZE);
  for (const Entry& entry : entries) {
    for (glm::ivec2 size = images[entry.image].size;; size = halved(size)) {
      if (std::max(size.x, size.y) + 2 * border <= most) sizes_.push_back(size);
      if (size == glm::ivec2(1)) break;
    }
    first_levels_.push_back(static_cast<int>(sizes_.size()));
  }
  const glm::ivec2 layer = layer_size(sizes_, most);
  const std::vector<glm::ivec3> corners = pack_layers(sizes_, layer);
  texels_ = gl::Texture::array(
      GL_RGBA8, layer,
      std::ranges::max(corners, {}, [](glm::ivec3 corner) { return corner.z; }).z + 1);

  constexpr std::size_t at_once = 4;  // bounds the memory that levels take before their upload
  std::vector<gpu::AtlasLevel> table;
  for (std::size_t first = 0; first < entries.size(); first += at_once) {
    std::vector<std::vector<Image<Rgba8>>> chains(std::min(at_once, entries.size() - first));
    parallel_for(chains.size(), [&](std::size_t i) {
      const glm::ivec2 range = levels(first + i);
      const Entry& entry = entries[first + i];
      chains[i] = framed_levels(images[entry.image], entry, range.y - range.x + 1);
    });
    for (const std::vector<Image<Rgba8>>& chain : chains) {
      for (const Image<Rgba8>& level : chain) {
        const glm::ivec3 corner = corners[table.size()];
        texels_.write(corner, level.size, GL_RGBA, GL_UNSIGNED_BYTE, level.pixels.data());
        const auto packed = [](glm::uvec2 pair) { return pair.x | pair.y << 16; };
        table.push_back({packed(glm::ivec2(corner) + border), packed(sizes_[table.size()]),
                         static_cast<glm::uint>(corner.z), 0});
      }
    }
  }
  table_ = {GL_RGBA32UI, table.size()};
  table_.buffer().write(table);
  srgb_texels_ = texels_.array_view(GL_SRGB8_ALPHA8);
  texels_.set_filter(GL_LINEAR, GL_LINEAR);
  srgb_texels_.set_filter(GL_LINEAR, GL_LINEAR);
}

void Atlas::bind() const {
  texels_.bind(gpu::UNIT_ATLAS);
  srgb_texels_.bind(gpu::UNIT_ATLAS_SRGB);
  table_.bind(gpu::UNIT_ATLAS_LEVELS);
}

}  // namespace rayster
