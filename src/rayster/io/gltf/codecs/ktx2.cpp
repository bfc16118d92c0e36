#include "rayster/io/gltf/codecs/ktx2.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <mutex>

#ifdef RAYSTER_HAS_KTX
#include <ktx.h>
#endif

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"

namespace rayster::gltf {

namespace {

constexpr std::string_view ktx2_identifier = "\xabKTX 20\xbb\r\n\x1a\n";

// Both as they lie in the file. The levels follow the header.
struct Ktx2Header {
  std::array<char, 12> identifier;
  std::uint32_t format, type_size, width, height, depth, layers, faces, levels, supercompression;
  std::uint32_t descriptor_offset, descriptor_length, metadata_offset, metadata_length;
  std::uint64_t codebook_offset, codebook_length;
};
struct Ktx2Level {
  std::uint64_t offset, length, inflated_length;
};
static_assert(sizeof(Ktx2Header) == 80);

// libktx allocates what the file claims, so the claims are checked first.
glm::ivec2 checked_ktx2_size(std::string_view bytes, const std::string& name) {
  const auto require = [&](std::uint64_t offset, std::uint64_t length) {
    if (length > 0 && (offset > bytes.size() || length > bytes.size() - offset)) {
      throw input_error("{}: a KTX2 image that is cut short", name);
    }
  };
  Ktx2Header header{};
  require(0, sizeof header);
  std::memcpy(&header, bytes.data(), sizeof header);
  const std::uint32_t side = std::max(header.width, header.height);
  if (header.width == 0 || header.height == 0 || side > limits::texture_side) {
    throw input_error("{}: {} x {} pixels; a texture has 1 to {} on a side", name, header.width,
                      header.height, limits::texture_side);
  }
  if (header.depth > 0 || header.layers > 1 || header.faces != 1 || header.levels > 32 ||
      (header.levels > 0 && side >> (header.levels - 1) == 0)) {
    throw input_error("{}: a KTX2 texture must be one 2D image and its mip levels", name);
  }
  require(header.descriptor_offset, header.descriptor_length);
  require(header.metadata_offset, header.metadata_length);
  require(header.codebook_offset, header.codebook_length);
  for (std::uint32_t i = 0; i < std::max(header.levels, 1U); ++i) {
    Ktx2Level level{};
    require(sizeof header + i * sizeof level, sizeof level);
    std::memcpy(&level, &bytes[sizeof header + i * sizeof level], sizeof level);
    require(level.offset, level.length);
    // A block of 4 x 4 texels takes at most 16 bytes.
    if (level.inflated_length >
        std::uint64_t{(header.width >> i) + 4} * ((header.height >> i) + 4)) {
      throw input_error("{}: level {} claims {} bytes, too many for Basis Universal", name, i,
                        level.inflated_length);
    }
  }
  return {header.width, header.height};
}

}  // namespace

bool is_ktx2(std::string_view bytes) {
  return bytes.starts_with(ktx2_identifier);
}

#ifdef RAYSTER_HAS_KTX

glm::ivec2 ktx2_size(std::string_view bytes, const std::string& name) {
  return checked_ktx2_size(bytes, name);
}

Image<Rgba8> decode_ktx2(std::string_view bytes, const std::string& name) {
  const glm::ivec2 size = checked_ktx2_size(bytes, name);
  const auto check = [&](KTX_error_code code) {
    if (code == KTX_OUT_OF_MEMORY) throw std::bad_alloc();
    if (code != KTX_SUCCESS)
      throw input_error("{}: a damaged KTX2 image ({})", name, ktxErrorString(code));
  };
  ktxTexture2* texture = nullptr;
  check(ktxTexture2_CreateFromMemory(reinterpret_cast<const ktx_uint8_t*>(bytes.data()),
                                     bytes.size(), KTX_TEXTURE_CREATE_LOAD_IMAGE_DATA_BIT,
                                     &texture));
  const auto destroy = [](ktxTexture* owned) { ktxTexture_Destroy(owned); };
  const std::unique_ptr<ktxTexture, decltype(destroy)> owner(reinterpret_cast<ktxTexture*>(texture),
                                                             destroy);
  if (!ktxTexture2_NeedsTranscoding(texture)) {
    throw input_error("{}: a KTX2 texture must hold Basis Universal blocks", name);
  }
  {
    static std::mutex mutex;  // the first call fills the library's tables, without a lock
    const std::scoped_lock lock(mutex);
    check(ktxTexture2_TranscodeBasis(texture, KTX_TTF_RGBA32, 0));
  }
  ktx_size_t offset = 0;
  check(ktxTexture_GetImageOffset(owner.get(), 0, 0, 0, &offset));
  Image<Rgba8> image(size);
  const std::size_t length = image.pixels.size() * sizeof(Rgba8);
  if (offset + length > texture->dataSize) check(KTX_FILE_DATA_ERROR);
  std::memcpy(image.pixels.data(), texture->pData + offset, length);
  return image;
}

#else

glm::ivec2 ktx2_size(std::string_view bytes, const std::string& name) {
  checked_ktx2_size(bytes, name);
  throw input_error("{}: it is KTX2, and this rayster was built without libktx", name);
}

Image<Rgba8> decode_ktx2(std::string_view bytes, const std::string& name) {
  return Image<Rgba8>(ktx2_size(bytes, name));  // which throws
}

#endif

}  // namespace rayster::gltf
