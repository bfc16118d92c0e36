#include <algorithm>
#include <climits>
#include <cstring>
#include <optional>
#include <vector>

#include <glm/gtc/packing.hpp>

#include "rayster/base/error.hpp"
#include "rayster/image/tiff_file.hpp"
#include "rayster/io/texture/codecs.hpp"

namespace rayster::codecs {

#ifdef RAYSTER_HAS_TIFF

namespace {

class TiffTexture : TiffFile {
 public:
  TiffTexture(std::string_view bytes, const std::string& name)
      : TiffFile(bytes, name), file_name_(name) {}

  TextureHeader header() const {
    return {{side(TIFFTAG_IMAGEWIDTH), side(TIFFTAG_IMAGELENGTH)},
            field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP};
  }

  Image<Rgba8> decode(TexelEncoding encoding) {
    Image<Rgba8> image = blank_image();
    if (header().floats) {
      read_floats(encoding, image);
    } else {
      read_integers(image);
    }
    return image;
  }

 private:
  int side(std::uint32_t tag) const {
    return static_cast<int>(std::min<std::uint32_t>(field<std::uint32_t>(tag), INT_MAX));
  }

  // Strips and tiles are decoded whole, so their size is a claim on memory too.
  Image<Rgba8> blank_image() const {
    const glm::ivec2 size = header().size;
    const std::uint64_t block = tiled() ? TIFFTileSize64(get()) : TIFFStripSize64(get());
    if (block == 0) fail();
    const std::uint64_t pixels = std::uint64_t{1024} * 1024 + std::int64_t{size.x} * size.y;
    if (block > sizeof(glm::vec4) * pixels || field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) > 8) {
      throw input_error("{}: its strips or tiles are too large for {} x {} pixels", file_name_,
                        size.x, size.y);
    }
    return Image<Rgba8>(size);
  }

  // The kind of the first sample beyond the colour, if there is one.
  std::optional<std::uint16_t> extra_sample() const {
    std::uint16_t count = 0, *kinds = nullptr;
    TIFFGetFieldDefaulted(get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
    return count > 0 ? std::optional(kinds[0]) : std::nullopt;
  }

  void read_integers(Image<Rgba8>& image) {
    const auto extra = extra_sample();
    // libtiff would premultiply straight alpha, and leaves the other kind alone.
    if (extra == EXTRASAMPLE_UNASSALPHA) {
      const std::uint16_t associated = EXTRASAMPLE_ASSOCALPHA;
      TIFFSetField(get(), TIFFTAG_EXTRASAMPLES, 1, &associated);
    }
    std::vector<std::uint32_t> packed(image.pixels.size());
    if (TIFFReadRGBAImageOriented(get(), image.size.x, image.size.y, packed.data(),
                                  ORIENTATION_TOPLEFT, 1) == 0) {
      fail();
    }
    std::ranges::transform(packed, image.pixels.begin(), [&](std::uint32_t bits) {
      const glm::uvec3 color(TIFFGetR(bits), TIFFGetG(bits), TIFFGetB(bits));
      const std::uint32_t alpha = TIFFGetA(bits);
      if (extra != EXTRASAMPLE_ASSOCALPHA || alpha == 0) return Rgba8(color, alpha);
      return Rgba8(glm::min((color * 255U + alpha / 2) / alpha, 255U), alpha);
    });
  }

  void read_floats(TexelEncoding encoding, Image<Rgba8>& image) {
    const int bytes = field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) / 8;
    const int samples = field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    if (bytes != 2 && bytes != 4)
      throw input_error("{}: its floats have not 16 or 32 bits", file_name_);
    const bool planar = field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const glm::ivec2 block =
        tiled() ? glm::ivec2(side(TIFFTAG_TILEWIDTH), side(TIFFTAG_TILELENGTH))
                : glm::ivec2(image.size.x, std::min(side(TIFFTAG_ROWSPERSTRIP), image.size.y));
    const bool premultiplied = extra_sample() == EXTRASAMPLE_ASSOCALPHA;
    std::vector<std::vector<char>> planes(planar ? samples : 1);
    const auto pixel_at = [&](std::size_t index) {
      glm::vec4 pixel(0, 1, 0, 1);
      for (int i = 0; i < std::min(samples, 4); ++i) {
        const char* at =
            planar ? &planes[i][index * bytes] : &planes[0][(index * samples + i) * bytes];
        std::uint16_t half = 0;
        std::memcpy(bytes == 2 ? static_cast<void*>(&half) : &pixel[i], at, bytes);
        if (bytes == 2) pixel[i] = glm::unpackHalf1x16(half);
      }
      if (samples < 3) pixel = {glm::vec3(pixel.x), pixel.y};
      return glm::vec4(glm::vec3(pixel) / (premultiplied && pixel.a > 0 ? pixel.a : 1), pixel.a);
    };
    for (glm::ivec2 corner(0); corner.y < image.size.y; corner.y += block.y) {
      for (corner.x = 0; corner.x < image.size.x; corner.x += block.x) {
        for (std::size_t i = 0; i < planes.size(); ++i) read_block(corner, i, planes[i]);
        const glm::ivec2 used = glm::min(block, image.size - corner);
        for (int y = 0; y < used.y; ++y) {
          for (int x = 0; x < used.x; ++x) {
            image.at(corner.x + x, corner.y + y) =
                texel_of(pixel_at(static_cast<std::size_t>(y) * block.x + x), encoding);
          }
        }
      }
    }
  }

  void read_block(glm::ivec2 corner, std::uint16_t plane, std::vector<char>& room) {
    TIFF* file = get();
    if (field<std::uint16_t>(TIFFTAG_PHOTOMETRIC) > PHOTOMETRIC_RGB) {
      throw input_error("{}: its floats are neither grey nor RGB", file_name_);
    }
    room.resize(tiled() ? TIFFTileSize(file) : TIFFStripSize(file));
    const tmsize_t count = tiled()
                               ? TIFFReadTile(file, room.data(), corner.x, corner.y, 0, plane)
                               : TIFFReadEncodedStrip(file, TIFFComputeStrip(file, corner.y, plane),
                                                      room.data(), std::ssize(room));
    if (count < 0) fail();
  }

  const std::string& file_name_;
};

}  // namespace

TextureHeader tiff_header(std::string_view bytes, const std::string& name) {
  return TiffTexture(bytes, name).header();
}

Image<Rgba8> decode_tiff(std::string_view bytes, const std::string& name, TexelEncoding encoding) {
  return TiffTexture(bytes, name).decode(encoding);
}

#else

TextureHeader tiff_header(std::string_view /*bytes*/, const std::string& name) {
  throw input_error("{}: this build reads no TIFF, for which it needs libtiff", name);
}

Image<Rgba8> decode_tiff(std::string_view bytes, const std::string& name,
                         TexelEncoding /*encoding*/) {
  return Image<Rgba8>(tiff_header(bytes, name).size);
}

#endif

}  // namespace rayster::codecs
