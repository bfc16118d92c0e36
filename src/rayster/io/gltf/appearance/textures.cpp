#include "rayster/io/gltf/appearance/textures.hpp"

#include <climits>
#include <cmath>
#include <utility>

#include <stb/stb_image.h>

#include "rayster/base/limits.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/io/gltf/file/container.hpp"
#include "rayster/io/gltf/file/schema.hpp"
#include "rayster/io/texture_file.hpp"

namespace rayster::gltf {

namespace {

// As its header has it; 0 if it has none.
std::size_t texels_in(std::string_view image) {
  glm::ivec2 size(0);
  stbi_info_from_memory(reinterpret_cast<const stbi_uc*>(image.data()),
                        static_cast<int>(std::min<std::size_t>(image.size(), INT_MAX)), &size.x,
                        &size.y, nullptr);
  return static_cast<std::size_t>(std::abs(std::int64_t{size.x} * size.y));
}

int code_in(const Json& object, const std::string& key, int otherwise) {
  const std::optional<Json> code = object.find(key);
  return code ? code->integer(0, INT_MAX) : otherwise;
}

Wrap wrap_in(const Json& sampler, const std::string& key) {
  const int code = code_in(sampler, key, TINYGLTF_TEXTURE_WRAP_REPEAT);
  if (code == TINYGLTF_TEXTURE_WRAP_REPEAT) return Wrap::repeat;
  if (code == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return Wrap::clamp;
  if (code == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT) return Wrap::mirror;
  sampler.at(key).fail(fmt::format("{} is not a way to wrap", code));
}

void read_sampler(const Json& sampler, Texture& texture) {
  texture.wrap = {wrap_in(sampler, "wrapS"), wrap_in(sampler, "wrapT")};
  texture.magnify_nearest = code_in(sampler, "magFilter", 0) == TINYGLTF_TEXTURE_FILTER_NEAREST;
  const int minify = code_in(sampler, "minFilter", 0);
  texture.minify_nearest = minify == TINYGLTF_TEXTURE_FILTER_NEAREST ||
                           minify == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST ||
                           minify == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_LINEAR;
  texture.mipmaps =
      minify != TINYGLTF_TEXTURE_FILTER_NEAREST && minify != TINYGLTF_TEXTURE_FILTER_LINEAR;
}

glm::vec2 pair_in(const Json& object, const std::string& key, float otherwise) {
  const std::optional<Json> pair = object.find(key);
  if (!pair) return glm::vec2(otherwise);
  const std::vector<double> numbers = pair->numbers(2);
  for (const Json& item : pair->items()) item.number(-limits::coordinate, limits::coordinate);
  return {numbers[0], numbers[1]};
}

// KHR_texture_transform. Its rotation is counter-clockwise on the image, where v points down.
glm::mat3x2 read_uv_transform(const Json& transform) {
  const double angle = transform.number_or("rotation", 0);
  const glm::vec2 turn(std::cos(angle), std::sin(angle));
  const glm::vec2 scale = pair_in(transform, "scale", 1);
  return {scale.x * glm::vec2(turn.x, -turn.y), scale.y * glm::vec2(turn.y, turn.x),
          pair_in(transform, "offset", 0)};
}

}  // namespace

TextureReader::TextureReader(const Document& document, ImportContext& context)
    : document_(document),
      context_(context),
      textures_(list_in(document.json, "textures")),
      samplers_(list_in(document.json, "samplers")),
      images_(list_in(document.json, "images")) {}

std::optional<Texture> TextureReader::read(const Json& reference) {
  const Json& source = textures_[index_into(reference.at("index"), "textures", textures_.size())];
  Texture texture{.uv_set = code_in(reference, "texCoord", 0)};
  if (const auto sampler = source.find("sampler")) {
    read_sampler(samplers_[index_into(*sampler, "samplers", samplers_.size())], texture);
  }
  if (const auto transform = extension_of(reference, "KHR_texture_transform")) {
    texture.uv_transform = read_uv_transform(*transform);
    texture.uv_set = code_in(*transform, "texCoord", texture.uv_set);
  }
  if (texture.uv_set > 1) {
    if (!std::exchange(warned_of_uv_sets_, true)) {
      context_.warn(fmt::format("{}: textures on TEXCOORD_{} are left out; two UV sets are read",
                                document_.path.string(), texture.uv_set));
    }
    return std::nullopt;
  }
  const std::optional<Json> image = source.find("source");
  if (!image) return std::nullopt;  // only an extension names one, and that has had its warning
  const std::optional<std::uint32_t> place = place_of(index_into(*image, "images", images_.size()));
  if (!place) return std::nullopt;
  texture.image = *place;
  return texture;
}

std::optional<std::uint32_t> TextureReader::place_of(std::size_t image) {
  if (!places_.contains(image)) places_[image] = fetch(image);
  return places_[image];
}

std::optional<std::uint32_t> TextureReader::fetch(std::size_t image) {
  const std::string name = fmt::format("{}: images[{}]", document_.path.string(), image);
  if (const auto view = images_[image].find("bufferView")) {
    const std::size_t index = index_into(*view, "bufferViews", document_.model.bufferViews.size());
    if (places_of_sources_.contains(index)) return places_of_sources_[index];
    return places_of_sources_[index] = add(name, document_.view_bytes(index));
  }
  const Json uri = images_[image].at("uri");
  if (std::optional<std::string> bytes = embedded_bytes(uri)) {
    return add(name, fetched_.emplace_back(std::move(*bytes)));
  }
  Path file;
  try {
    file = linked_file(document_.path.parent_path(), uri.text(), Search::nearby);
    if (places_of_sources_.contains(real_path(file))) return places_of_sources_[real_path(file)];
    fetched_.push_back(context_.read(file));
  } catch (const InputError& error) {
    context_.warn(fmt::format("{}: shown without {}", name, error.what()));
    return std::nullopt;
  }
  return places_of_sources_[real_path(file)] = add(file.string(), fetched_.back());
}

std::uint32_t TextureReader::add(std::string name, std::string_view bytes) {
  texels_ += texels_in(bytes);
  if (texels_ > limits::texels) {
    throw input_error("{}: a model's images hold at most {} texels together", name, limits::texels);
  }
  encoded_.push_back({std::move(name), bytes});
  return static_cast<std::uint32_t>(encoded_.size() - 1);
}

std::vector<Image<Rgba8>> TextureReader::decode_images() const {
  std::vector<Image<Rgba8>> images(encoded_.size());
  parallel_for(images.size(), [&](std::size_t i) {
    images[i] = decode_texture(encoded_[i].bytes, encoded_[i].name);
  });
  return images;
}

}  // namespace rayster::gltf
