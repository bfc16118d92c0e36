#include "rayster/image/tiff_depth.hpp"

#include <algorithm>

#include "rayster/base/error.hpp"
#include "rayster/image/depth_channels.hpp"
#include "rayster/image/tiff_file.hpp"

namespace rayster {

#ifdef RAYSTER_HAS_TIFF

namespace {

NumberType tiff_number_type(const TiffFile& file, const std::string& name) {
  const int bits = file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const int format = file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  const int photometric = file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  const bool plain =
      photometric <= PHOTOMETRIC_RGB && (bits == 8 || bits == 16 || bits == 32 || bits == 64);
  if (plain && format == SAMPLEFORMAT_IEEEFP && bits > 8) return {NumberType::Kind::floating, bits};
  if (plain && format == SAMPLEFORMAT_INT) return {NumberType::Kind::signed_integer, bits};
  if (plain && format == SAMPLEFORMAT_UINT) return {NumberType::Kind::unsigned_integer, bits};
  throw input_error("{}: the TIFF holds no plain floats or integers of 8 to 64 bits", name);
}

}  // namespace

ScalarImage decode_tiff_depth(std::string_view bytes, const std::string& name) {
  const TiffFile file(bytes, name);
  const auto side = [&](std::uint32_t tag) -> std::int64_t {
    return file.field<std::uint32_t>(tag);
  };
  const glm::ivec2 size = checked_size(side(TIFFTAG_IMAGEWIDTH), side(TIFFTAG_IMAGELENGTH), name);
  const NumberType type = tiff_number_type(file, name);
  const int channels = file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  if (channels < 1 || channels > 4) throw input_error("{}: it has {} channels", name, channels);
  const bool planar = file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;

  // A block is a tile or a strip, of one channel or of all.
  const glm::ivec2 block =
      file.tiled()
          ? checked_size(side(TIFFTAG_TILEWIDTH), side(TIFFTAG_TILELENGTH), name)
          : glm::ivec2(size.x, std::clamp<std::int64_t>(side(TIFFTAG_ROWSPERSTRIP), 1, size.y));
  const glm::ivec2 blocks = (size + block - 1) / block;
  const std::size_t item = type.bits / 8, pixel_bytes = planar ? item : item * channels;
  const std::size_t block_bytes = pixel_bytes * block.x * block.y;
  const std::size_t in_plane = static_cast<std::size_t>(blocks.x) * blocks.y;
  const std::size_t count = in_plane * (planar ? channels : 1);
  // Blank images shrink far, but a header alone must not claim gigabytes.
  constexpr std::size_t always_allowed = 1 << 26, best_ratio = 30'000;
  if (block_bytes * count > always_allowed) {
    require_pixel_bytes(bytes.size(), block_bytes * count / best_ratio, name);
  }

  std::vector<std::string> decoded;
  for (std::uint32_t i = 0; i < count; ++i) {
    std::string& target = decoded.emplace_back(block_bytes, '\0');
    const auto read = file.tiled() ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
    if (read(file.get(), i, target.data(), static_cast<tmsize_t>(block_bytes)) < 0) file.fail();
  }
  ScalarImage image =
      depth_from_channels(size, channels, type, name, [&](int x, int y, int channel) {
        const std::size_t index = (planar ? channel * in_plane : 0) +
                                  static_cast<std::size_t>(y / block.y) * blocks.x + x / block.x;
        const std::size_t pixel = static_cast<std::size_t>(y % block.y) * block.x + x % block.x;
        return number_at(&decoded[index][pixel * pixel_bytes + (planar ? 0 : channel * item)], type,
                         false);
      });
  if (image.type.bits == type.bits && is_integer(type)) image.unit = 1000;
  return image;
}

#else

ScalarImage decode_tiff_depth(std::string_view /*bytes*/, const std::string& name) {
  throw input_error("{}: this rayster was built without libtiff, which TIFF needs", name);
}

#endif

}  // namespace rayster
