#include "rayster/io/gltf/file/document.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <map>

#include <nlohmann/json.hpp>

#include "rayster/io/gltf/file/container.hpp"
#include "rayster/io/gltf/file/schema.hpp"
#include "rayster/io/text/json_text.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster::gltf {

namespace {

// glTF allows 2.0 and 2e0 for an integer, where tinygltf wants 2.
void spell_integers_plainly(nlohmann::json& value) {
  if (value.is_structured()) {
    for (nlohmann::json& inner : value) spell_integers_plainly(inner);
  } else if (value.is_number_float()) {
    const double number = value;
    if (std::abs(number) < 0x1p53 && number == std::floor(number)) {
      value = static_cast<std::int64_t>(number);
    }
  }
}

// The JSON without what is read elsewhere. That leaves no URI, so tinygltf opens no file.
std::string for_tinygltf(const std::string& strict_text) {
  nlohmann::json root = nlohmann::json::parse(strict_text);
  for (const char* key : {"buffers", "images", "textures", "samplers", "materials"})
    root.erase(key);
  for (nlohmann::json& mesh : root["meshes"]) {
    // It would refuse those that have no buffer view: Draco's, and sparse ones.
    for (nlohmann::json& primitive : mesh["primitives"]) primitive.erase("indices");
  }
  spell_integers_plainly(root);
  return root.dump();
}

tinygltf::Model parse_model(const std::string& strict_text, const std::string& file) {
  const std::string text = for_tinygltf(strict_text);
  tinygltf::Model model;
  std::string error, warning;
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &error, &warning, text.data(),
                                                static_cast<unsigned>(text.size()), "")) {
    std::ranges::replace(error, '\n', ' ');
    throw input_error("{}: {}", file, error.substr(0, error.find_last_not_of(' ') + 1));
  }
  return model;
}

// Puts back what `for_tinygltf` hid.
void restore_indices(Document& document) {
  const std::vector<Json> meshes = list_in(document.json, "meshes");
  for (std::size_t mesh = 0; mesh < meshes.size(); ++mesh) {
    const std::vector<Json> primitives = list_in(meshes[mesh], "primitives");
    for (std::size_t i = 0; i < primitives.size(); ++i) {
      const std::optional<Json> indices = primitives[i].find("indices");
      if (indices)
        document.model.meshes.at(mesh).primitives.at(i).indices = indices->integer(0, INT_MAX);
    }
  }
}

void load_buffers(Document& document, std::optional<std::string> binary_chunk,
                  ImportContext& context) {
  using Bytes = std::shared_ptr<const std::string>;
  const auto stored = [&](std::string bytes) -> Bytes {
    document.stored_bytes += bytes.size();
    return std::make_shared<std::string>(std::move(bytes));
  };
  std::map<Path, Bytes> files;
  const auto bytes_at = [&](const Json& uri) -> Bytes {
    if (std::optional<std::string> bytes = embedded_bytes(uri)) return stored(std::move(*bytes));
    try {
      const Path file = linked_file(document.path.parent_path(), uri.text(), Search::in_place);
      Bytes& bytes = files[real_path(file)];
      if (!bytes) bytes = stored(context.read(file));
      return bytes;
    } catch (const InputError& error) {
      uri.fail(error.what());
    }
  };
  for (const Json& buffer : list_in(document.json, "buffers")) {
    const bool is_chunk = document.buffers.empty() && binary_chunk && !buffer.find("uri");
    Bytes bytes = is_chunk ? stored(std::move(*binary_chunk)) : bytes_at(buffer.at("uri"));
    const auto length = static_cast<std::size_t>(buffer.at("byteLength").number());
    if (bytes->size() < length) {
      buffer.fail(fmt::format("cut short: it has {} of {} bytes", bytes->size(), length));
    }
    document.buffers.push_back(std::move(bytes));
  }
  for (std::size_t i = 0; i < document.model.bufferViews.size(); ++i) {
    const tinygltf::BufferView& view = document.model.bufferViews[i];
    const std::size_t size = document.buffers[view.buffer]->size();
    if (view.byteOffset + view.byteLength > size) {
      document.fail("bufferViews", i,
                    fmt::format("it ends at byte {} of a buffer of {}",
                                view.byteOffset + view.byteLength, size));
    }
  }
}

}  // namespace

std::string_view Document::view_bytes(std::size_t view) const {
  const tinygltf::BufferView& range = model.bufferViews[view];
  return std::string_view(*buffers[range.buffer]).substr(range.byteOffset, range.byteLength);
}

void Document::fail(std::string_view list, std::size_t index, const std::string& cause) const {
  throw input_error("{}: {}[{}]: {}", path.string(), list, index, cause);
}

Document open_document(const Path& path, ImportContext& context) {
  const std::string file = path.string();
  Chunks chunks = split_chunks(context.read(path), file);
  constexpr RepeatedKeys repeated = RepeatedKeys::last_wins;
  Document document{.path = path, .json = Json::parse(chunks.json, file, repeated)};
  check_version_and_extensions(document.json, path, context.warn);
  check_structure(document.json);
  document.model =
      parse_model(strict_json(decode_text(std::move(chunks.json), file), file, repeated), file);
  restore_indices(document);
  load_buffers(document, std::move(chunks.binary), context);
  return document;
}

const tinygltf::Value* find_extension(const tinygltf::ExtensionMap& extensions, const char* name) {
  const auto found = extensions.find(name);
  return found == extensions.end() ? nullptr : &found->second;
}

}  // namespace rayster::gltf
