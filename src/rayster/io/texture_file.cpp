#include "rayster/io/texture_file.hpp"

#include <climits>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/image/exr.hpp"
#include "rayster/image/tiff_file.hpp"
#include "rayster/io/texture/codecs.hpp"

namespace rayster {

namespace {

// A flat one-bit PNG, the densest of stb_image's files, holds 8 * 1032 pixels in a byte. The other
// formats can store a flat image of any size in a few bytes, so they get a common size for nothing.
std::size_t most_pixels_in(std::size_t bytes, bool stb) {
  return 8'256 * bytes + (stb ? 0 : 4096 * 4096);
}

}  // namespace

TextureHeader texture_header(std::string_view bytes, const std::string& name) {
  if (bytes.size() > INT_MAX) throw input_error("{}: an image file of over 2 GiB", name);
  TextureHeader header;
  bool stb = false;
  if (is_exr(bytes)) {
    header = {exr_size(bytes, name), true};
  } else if (is_tiff_file(bytes)) {
    header = codecs::tiff_header(bytes, name);
  } else if (codecs::is_webp(bytes)) {
    header.size = codecs::webp_size(bytes, name);
  } else {
    header.size = codecs::stb_size(bytes, name);
    stb = true;
  }
  const glm::ivec2 size = header.size;
  if (size.x < 1 || size.y < 1 || std::max(size.x, size.y) > limits::texture_side) {
    throw input_error("{}: {} x {} pixels; a texture has 1 to {} on a side", name, size.x, size.y,
                      limits::texture_side);
  }
  if (static_cast<std::size_t>(size.x) * size.y > most_pixels_in(bytes.size(), stb)) {
    throw input_error("{}: {} bytes are too few for {} x {} pixels", name, bytes.size(), size.x,
                      size.y);
  }
  return header;
}

Image<Rgba8> decode_texture(std::string_view bytes, const std::string& name,
                            TexelEncoding encoding) {
  texture_header(bytes, name);
  if (is_exr(bytes)) {
    return decode_exr_rgba8(
        bytes, name, [&](const glm::vec4& pixel) { return codecs::texel_of(pixel, encoding); });
  }
  if (is_tiff_file(bytes)) return codecs::decode_tiff(bytes, name, encoding);
  if (codecs::is_webp(bytes)) return codecs::decode_webp(bytes, name);
  return codecs::decode_with_stb(bytes, name);
}

}  // namespace rayster
