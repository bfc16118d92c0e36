#include <new>

#ifdef RAYSTER_HAS_WEBP
#include <webp/decode.h>
#endif

#include "rayster/base/error.hpp"
#include "rayster/io/texture/codecs.hpp"

namespace rayster::codecs {

bool is_webp(std::string_view bytes) {
  return bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "WEBP";
}

#ifdef RAYSTER_HAS_WEBP

namespace {

void require_decoded(VP8StatusCode status, const std::string& name) {
  if (status == VP8_STATUS_OK) return;
  if (status == VP8_STATUS_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status == VP8_STATUS_UNSUPPORTED_FEATURE) {
    throw input_error("{}: an animated WebP, or one of a kind that is not read", name);
  }
  throw input_error("{}: a damaged WebP image{}", name,
                    status == VP8_STATUS_NOT_ENOUGH_DATA ? " (cut short)" : "");
}

const std::uint8_t* webp_data(std::string_view bytes) {
  return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

}  // namespace

glm::ivec2 webp_size(std::string_view bytes, const std::string& name) {
  WebPBitstreamFeatures features{};
  require_decoded(WebPGetFeatures(webp_data(bytes), bytes.size(), &features), name);
  return {features.width, features.height};
}

Image<Rgba8> decode_webp(std::string_view bytes, const std::string& name) {
  WebPDecoderConfig config{};
  if (WebPInitDecoderConfig(&config) == 0) throw system_error("libwebp is of another version");
  Image<Rgba8> image(webp_size(bytes, name));
  config.output.colorspace = MODE_RGBA;
  config.output.is_external_memory = 1;
  config.output.u.RGBA = {reinterpret_cast<std::uint8_t*>(image.pixels.data()), 4 * image.size.x,
                          4 * image.pixels.size()};
  require_decoded(WebPDecode(webp_data(bytes), bytes.size(), &config), name);
  return image;
}

#else

glm::ivec2 webp_size(std::string_view /*bytes*/, const std::string& name) {
  throw input_error("{}: this build reads no WebP, for which it needs libwebp", name);
}

Image<Rgba8> decode_webp(std::string_view bytes, const std::string& name) {
  return Image<Rgba8>(webp_size(bytes, name));
}

#endif

}  // namespace rayster::codecs
