#include "rayster/io/gltf/appearance/images.hpp"

#include "rayster/base/limits.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/io/deferred_images.hpp"
#include "rayster/io/gltf/codecs/ktx2.hpp"
#include "rayster/io/gltf/file/lookup.hpp"
#include "rayster/io/texture_file.hpp"

namespace rayster::gltf {

namespace {

// The best first. AVIF and DDS are never decoded: they are here so that a warning can name them.
std::vector<Json> sources_of(const Json& texture) {
  std::vector<Json> sources;
  for (const std::optional<Json>& holder :
       {extension_of(texture, "EXT_texture_webp"), extension_of(texture, "KHR_texture_basisu"),
        std::optional(texture), extension_of(texture, "EXT_texture_avif"),
        extension_of(texture, "MSFT_texture_dds")}) {
    if (const auto source = holder ? holder->find("source") : std::nullopt) {
      sources.push_back(*source);
    }
  }
  return sources;
}

std::string texture_left_out(const std::string& failure) {
  return failure + "; the texture is left out";
}

}  // namespace

ImageReader::ImageReader(const Document& document, ImportContext& context)
    : document_(document), context_(context) {
  document.repairs.attempt([&] { images_ = list_in(document.json, "images"); });
  if (context.images == ImageNeeds::all) return;
  // Those that stay unread are inputs all the same, which no output may replace.
  for (const Json& image : images_) {
    try {
      const std::string uri = image.find("uri") ? image.at("uri").text() : "data:";
      if (uri.starts_with("data:")) continue;
      context.files.push_back(linked_file(document.path.parent_path(), uri, Search::nearby));
    } catch (const InputError&) {
      continue;  // it names no file
    }
  }
}

std::optional<std::uint32_t> ImageReader::choose(const Json& texture) {
  std::optional<Index> failed;
  for (const Json& source : sources_of(texture)) {
    const Index image = index_into(source, "images", images_.size());
    if (!of_images_.contains(image)) of_images_[image] = fetch(image);
    if (of_images_[image].place) return of_images_[image].place;
    failed = image;
  }
  // With no source at all, only an unknown extension names one, and that has had its warning.
  if (failed && reported_.insert(*failed).second) {
    const Fetched& last = of_images_[*failed];
    if (last.is_missing) {
      context_.warn(last.failure);
    } else {
      document_.repairs.note(texture_left_out(last.failure));
    }
  }
  return std::nullopt;
}

ImageReader::Fetched ImageReader::fetch(Index image) {
  const std::string name = fmt::format("{}: images[{}]", document_.path.string(), image);
  if (const auto view = images_[image].find("bufferView")) {
    const Index index = index_into(*view, "bufferViews", document_.views.size());
    if (!of_sources_.contains(index)) of_sources_[index] = add(name, document_.view_bytes(index));
    return of_sources_[index];
  }
  const Json uri = images_[image].at("uri");
  if (std::optional<std::string> bytes = embedded_bytes(uri)) {
    return add(name, fetched_.emplace_back(std::move(*bytes)));
  }
  Path file;
  try {
    file = linked_file(document_.path.parent_path(), uri.text(), Search::nearby);
    if (of_sources_.contains(real_path(file))) return of_sources_[real_path(file)];
    fetched_.push_back(context_.read(file));
  } catch (const InputError& error) {
    return {.failure = fmt::format("{}: shown without {}", name, error.what()), .is_missing = true};
  }
  return of_sources_[real_path(file)] = add(file.string(), fetched_.back());
}

ImageReader::Fetched ImageReader::add(std::string name, std::string_view bytes) {
  try {
    const glm::ivec2 size =
        is_ktx2(bytes) ? ktx2_size(bytes, name) : texture_header(bytes, name).size;
    texels_ += static_cast<std::size_t>(size.x) * size.y;
  } catch (const InputError& error) {
    return {.failure = error.what()};
  }
  encoded_.push_back({std::move(name), bytes});
  return {.place = static_cast<std::uint32_t>(encoded_.size() - 1)};
}

void ImageReader::decode_into(SceneData& scene) const {
  check_texel_count(document_, texels_);
  std::vector<Image<Rgba8>> images(encoded_.size());
  std::vector<bool> deferred;
  deferred.reserve(encoded_.size());
  for (const Encoded& each : encoded_) {
    deferred.push_back(context_.defer_images && can_be_deferred(each.bytes));
  }
  for (Material& material : scene.materials) {
    const std::optional<Texture>& texture = material.texture(TextureSlot::base_color);
    if (texture && material.alpha_mode != AlphaMode::opaque) deferred[texture->image] = false;
  }
  parallel_for(images.size(), [&](std::size_t i) {
    const auto& [name, bytes] = encoded_[i];
    if (deferred[i]) {
      images[i] = stand_in_image();
      return;
    }
    try {
      images[i] = is_ktx2(bytes) ? decode_ktx2(bytes, name) : decode_texture(bytes, name);
    } catch (const InputError& error) {
      document_.repairs.note(texture_left_out(error.what()));
    }
  });

  std::vector<std::optional<std::uint32_t>> places(images.size());
  for (std::size_t i = 0; i < images.size(); ++i) {
    if (images[i].empty()) continue;
    const auto place = static_cast<std::uint32_t>(scene.images.size());
    places[i] = place;
    if (deferred[i])
      scene.deferred_images[place] = {encoded_[i].name, std::string(encoded_[i].bytes)};
    scene.images.push_back(std::move(images[i]));
  }
  for (Material& material : scene.materials) {
    for (std::optional<Texture>& texture : material.textures) {
      if (!texture) continue;
      if (const std::optional<std::uint32_t> place = places[texture->image]) {
        texture->image = *place;
      } else {
        texture.reset();
      }
    }
  }
}

void check_texel_count(const Document& document, std::size_t texels) {
  if (texels > limits::texels) {
    throw input_error("{}: a model's images hold at most {} texels together",
                      document.path.string(), limits::texels);
  }
}

}  // namespace rayster::gltf
