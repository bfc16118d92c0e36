#include "rayster/io/gltf/appearance/textures.hpp"

#include <climits>
#include <cmath>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/file/lookup.hpp"

namespace rayster::gltf {

namespace {

// OpenGL's, which glTF uses.
namespace sampler_code {
constexpr int repeat = 10497, clamp_to_edge = 33071, mirrored_repeat = 33648;
constexpr int nearest = 9728, linear = 9729;
constexpr int nearest_mipmap_nearest = 9984, nearest_mipmap_linear = 9986;
}  // namespace sampler_code

int code_in(const Properties& object, const std::string& key, int otherwise) {
  object.with(key, [&](const Json& code) { otherwise = code.integer(0, INT_MAX); });
  return otherwise;
}

Wrap wrap_in(const Properties& sampler, const std::string& key) {
  const int code = code_in(sampler, key, sampler_code::repeat);
  if (code == sampler_code::clamp_to_edge) return Wrap::clamp;
  if (code == sampler_code::mirrored_repeat) return Wrap::mirror;
  if (code != sampler_code::repeat) {
    sampler.with(
        key, [&](const Json& json) { json.fail(fmt::format("{} is not a way to wrap", code)); });
  }
  return Wrap::repeat;
}

void read_sampler(const Properties& sampler, Texture& texture) {
  texture.wrap = {wrap_in(sampler, "wrapS"), wrap_in(sampler, "wrapT")};
  texture.magnify_nearest = code_in(sampler, "magFilter", 0) == sampler_code::nearest;
  const int minify = code_in(sampler, "minFilter", 0);
  texture.minify_nearest = minify == sampler_code::nearest ||
                           minify == sampler_code::nearest_mipmap_nearest ||
                           minify == sampler_code::nearest_mipmap_linear;
  texture.mipmaps = minify != sampler_code::nearest && minify != sampler_code::linear;
}

// KHR_texture_transform. Its rotation is counter-clockwise on the image, where v points down.
glm::mat3x2 read_uv_transform(const Properties& transform) {
  float angle = 0;
  glm::vec2 scale(1), offset(0);
  transform.read("rotation", angle, -limits::coordinate, limits::coordinate);
  transform.read("scale", scale, -limits::coordinate, limits::coordinate);
  transform.read("offset", offset, -limits::coordinate, limits::coordinate);
  const glm::vec2 turn(std::cos(angle), std::sin(angle));
  return {scale.x * glm::vec2(turn.x, -turn.y), scale.y * glm::vec2(turn.y, turn.x), offset};
}

}  // namespace

TextureReader::TextureReader(const Document& document, ImportContext& context)
    : document_(document), context_(context), images_(document, context) {
  document.repairs.attempt([&] { textures_ = list_in(document.json, "textures"); });
  document.repairs.attempt([&] { samplers_ = list_in(document.json, "samplers"); });
}

void TextureReader::read(const Properties& reference, TextureSlot slot, Material& material) {
  if (!context_.needs_texture(slot, material.alpha_mode)) return;
  reference.with([&](const Json& json) {
    const Json& source = textures_[index_into(json.at("index"), "textures", textures_.size())];
    material.texture(slot) = texture_of(reference, source);
  });
}

std::optional<Texture> TextureReader::texture_of(const Properties& reference, const Json& source) {
  Texture texture{.uv_set = code_in(reference, "texCoord", 0)};
  if (const auto index = source.find("sampler")) {
    document_.repairs.attempt([&] {
      read_sampler({document_, samplers_[index_into(*index, "samplers", samplers_.size())], ""},
                   texture);
    });
  }
  if (const Properties transform = reference.extension("KHR_texture_transform")) {
    texture.uv_transform = read_uv_transform(transform);
    texture.uv_set = code_in(transform, "texCoord", texture.uv_set);
  }
  if (texture.uv_set > 1) {
    if (!std::exchange(warned_of_uv_sets_, true)) {
      context_.warn(fmt::format("{}: textures on TEXCOORD_{} are left out; two UV sets are read",
                                document_.path.string(), texture.uv_set));
    }
    return std::nullopt;
  }
  const std::optional<std::uint32_t> image = images_.choose(source);
  if (!image) return std::nullopt;
  texture.image = *image;
  return texture;
}

}  // namespace rayster::gltf
