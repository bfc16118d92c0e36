#include "rayster/io/gltf/file/document.hpp"

#include <algorithm>

#include "rayster/io/gltf/codecs/meshopt.hpp"
#include "rayster/io/gltf/file/extensions.hpp"
#include "rayster/io/gltf/file/lookup.hpp"

namespace rayster::gltf {

namespace {

// Which buffers hold nothing but the uncompressed stand-ins of compressed views.
std::vector<bool> fallback_buffers(const std::vector<BufferView>& views, std::size_t buffers) {
  std::vector<bool> fallback(buffers);
  for (const BufferView& view : views) {
    if (view.meshopt) fallback[view.range.buffer] = true;
  }
  for (const BufferView& view : views) {
    fallback[(view.meshopt ? view.meshopt->range : view.range).buffer] = false;
  }
  return fallback;
}

}  // namespace

Document::Document(const Path& file, Chunks chunks, ImportContext& context)
    : path(file),
      json(Json::parse(std::move(chunks.json), file.string(), RepeatedKeys::last_wins,
                       NonFinite::null)) {
  check_version_and_extensions(json, path, context.warn);
  static_cast<Structure&>(*this) = read_structure(json, context.variant, repairs);
  load_buffers(std::move(chunks.binary), context);
  check_decoded_size();
  decoded_ = std::vector<Decoded>(views.size());
}

void Document::load_buffers(std::optional<std::string> binary_chunk, ImportContext& context) {
  using Bytes = std::shared_ptr<const std::string>;
  const auto stored = [&](std::string bytes) -> Bytes {
    stored_bytes_ += bytes.size();
    return std::make_shared<std::string>(std::move(bytes));
  };
  std::map<Path, Bytes> files;
  const auto bytes_at = [&](const Json& uri) -> Bytes {
    if (std::optional<std::string> bytes = embedded_bytes(uri)) return stored(std::move(*bytes));
    try {
      const Path file = linked_file(path.parent_path(), uri.text(), Search::in_place);
      Bytes& bytes = files[real_path(file)];
      if (!bytes) bytes = stored(context.read(file));
      return bytes;
    } catch (const InputError& error) {
      uri.fail(error.what());
    }
  };
  const std::vector<Json> buffers = list_in(json, "buffers");
  const std::vector<bool> fallback = fallback_buffers(views, buffers.size());
  buffers_.resize(buffers.size());
  for (Index i = 0; i < buffers.size(); ++i) {
    const std::size_t length = byte_count(buffers[i].at("byteLength"));
    const bool has_uri = buffers[i].find("uri").has_value();
    if (fallback[i] && (can_decode_meshopt() || !has_uri)) continue;
    const bool is_chunk = i == 0 && binary_chunk && !has_uri;
    buffers_[i] = is_chunk ? stored(std::move(*binary_chunk)) : bytes_at(buffers[i].at("uri"));
    if (buffers_[i]->size() < length) {
      buffers[i].fail(fmt::format("cut short: it has {} of {} bytes", buffers_[i]->size(), length));
    }
  }
}

// Many views may name the same few bytes, so it is their sum that needs a limit.
void Document::check_decoded_size() const {
  const std::size_t most = std::min(most_meshopt_bytes, greatest_meshopt_ratio * stored_bytes_);
  std::size_t total = 0;
  for (Index i = 0; i < views.size(); ++i) {
    if (const auto& stream = views[i].meshopt) total += stream->count * stream->stride;
    if (total > most) {
      fail("bufferViews", i,
           fmt::format("the meshopt data claims {} bytes, and buffers of {} may give at most {}",
                       total, stored_bytes_, most));
    }
  }
}

std::string_view Document::bytes_in(const BufferRange& range, Index view) const {
  const std::string_view buffer = *buffers_[range.buffer];
  if (range.offset + range.length > buffer.size()) {
    fail("bufferViews", view,
         fmt::format("it ends at byte {} of a buffer of {}", range.offset + range.length,
                     buffer.size()));
  }
  return buffer.substr(range.offset, range.length);
}

std::string_view Document::view_bytes(Index view) const {
  const auto& [range, stride, stream] = views[view];
  if (!stream || (!can_decode_meshopt() && buffers_[range.buffer])) return bytes_in(range, view);

  const std::string_view encoded = bytes_in(stream->range, view);
  Decoded& decoded = decoded_[view];
  const std::scoped_lock lock(decoded.mutex);
  if (decoded.bytes.empty() && decoded.failure.empty()) {
    try {
      decoded.bytes = decode_meshopt(encoded, *stream);
    } catch (const InputError& error) {
      decoded.failure = error.what();
    }
  }
  if (!decoded.failure.empty()) fail("bufferViews", view, decoded.failure);
  return decoded.bytes;
}

void Document::fail(std::string_view list, Index index, const std::string& cause) const {
  throw input_error("{}: {}[{}]: {}", path.string(), list, index, cause);
}

}  // namespace rayster::gltf
