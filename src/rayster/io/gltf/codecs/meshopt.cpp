#include "rayster/io/gltf/codecs/meshopt.hpp"

#ifdef RAYSTER_HAS_MESHOPTIMIZER
#include <meshoptimizer.h>

#include "rayster/io/gltf/codecs/meshopt_v1.hpp"
#endif

namespace rayster::gltf {

#ifdef RAYSTER_HAS_MESHOPTIMIZER

namespace {

// The library only asserts these.
void check_meshopt_layout(const MeshoptStream& stream) {
  using Filter = MeshoptStream::Filter;
  const auto& [range, count, stride, mode, filter] = stream;
  const bool of_indices = mode != MeshoptStream::Mode::attributes;
  if (of_indices && filter != Filter::none) throw input_error("meshopt indices take no filter");
  const bool fits = of_indices                     ? stride == 2 || stride == 4
                    : filter == Filter::quaternion ? stride == 8
                    : filter == Filter::octahedral || filter == Filter::color
                        ? stride == 4 || stride == 8
                        : stride % 4 == 0;
  if (!fits) throw input_error("its meshopt mode and filter allow no byteStride of {}", stride);
  if (mode == MeshoptStream::Mode::triangles && count % 3 != 0) {
    throw input_error("{} corners do not make whole triangles", count);
  }
  if (count * stride > greatest_meshopt_ratio * range.length) {
    throw input_error("{} bytes of meshopt data are too few for {} elements", range.length, count);
  }
}

bool decode_meshopt_mode(std::string_view encoded, const MeshoptStream& stream, std::string& out) {
  const auto& [range, count, stride, mode, filter] = stream;
  const auto* bytes = reinterpret_cast<const unsigned char*>(encoded.data());
  if (mode == MeshoptStream::Mode::triangles) {
    return meshopt_decodeIndexBuffer(out.data(), count, stride, bytes, encoded.size()) == 0;
  }
  if (mode == MeshoptStream::Mode::indices) {
    return meshopt_decodeIndexSequence(out.data(), count, stride, bytes, encoded.size()) == 0;
  }
#if MESHOPTIMIZER_VERSION < 230
  if (encoded.starts_with(meshopt_v1_header)) return decode_meshopt_v1(encoded, stride, out);
#endif
  return meshopt_decodeVertexBuffer(out.data(), count, stride, bytes, encoded.size()) == 0;
}

void undo_meshopt_filter(const MeshoptStream& stream, std::string& elements) {
  switch (stream.filter) {
    case MeshoptStream::Filter::none:
      break;
    case MeshoptStream::Filter::octahedral:
      meshopt_decodeFilterOct(elements.data(), stream.count, stream.stride);
      break;
    case MeshoptStream::Filter::quaternion:
      meshopt_decodeFilterQuat(elements.data(), stream.count, stream.stride);
      break;
    case MeshoptStream::Filter::exponential:
      meshopt_decodeFilterExp(elements.data(), stream.count, stream.stride);
      break;
    case MeshoptStream::Filter::color:
#if MESHOPTIMIZER_VERSION >= 250
      meshopt_decodeFilterColor(elements.data(), stream.count, stream.stride);
#else
      undo_meshopt_color_filter(elements, stream.stride);
#endif
      break;
  }
}

}  // namespace

bool can_decode_meshopt() {
  return true;
}

std::string decode_meshopt(std::string_view encoded, const MeshoptStream& stream) {
  check_meshopt_layout(stream);
  std::string elements(stream.count * stream.stride, '\0');
  if (!decode_meshopt_mode(encoded, stream, elements)) throw input_error("damaged meshopt data");
  undo_meshopt_filter(stream, elements);
  return elements;
}

#else

bool can_decode_meshopt() {
  return false;
}

std::string decode_meshopt(std::string_view /*encoded*/, const MeshoptStream& /*stream*/) {
  throw input_error("it is compressed, and this rayster was built without meshoptimizer");
}

#endif

}  // namespace rayster::gltf
