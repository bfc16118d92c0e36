#include "rayster/io/gltf/codecs/draco.hpp"

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

#include "rayster/base/limits.hpp"

namespace rayster::gltf {

namespace {

// The counts of triangles and vertices that a stream opens with, by version 2.2 of the format. They
// are 0 if it is of another version, or cut short.
std::pair<std::uint32_t, std::uint32_t> claimed_counts(draco::DecoderBuffer buffer) {
  draco::DracoHeader header{};
  if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok()) return {};
  if (header.version_major != 2 || header.version_minor != 2) return {};
  if ((header.flags & METADATA_FLAG_MASK) != 0) {
    draco::GeometryMetadata metadata;
    if (!draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata)) return {};
  }
  const bool edgebreaker = header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING;
  std::uint8_t traversal = 0;
  if (edgebreaker && !buffer.Decode(&traversal)) return {};
  std::uint32_t first = 0, second = 0;
  if (!draco::DecodeVarint(&first, &buffer) || !draco::DecodeVarint(&second, &buffer)) return {};
  return edgebreaker ? std::pair(second, first) : std::pair(first, second);
}

draco::DecoderBuffer stream_in(const Document& document, int view) {
  const std::string_view bytes = document.view_bytes(view);
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  return buffer;
}

// Draco allocates whatever a stream claims. Accessors do not always state the same exactly.
std::size_t most_credible(std::size_t stated) {
  return std::min(8 * stated + 65'536, limits::triangles);
}

std::unique_ptr<draco::Mesh> decoded_mesh(const Document& document, int view, std::size_t stated) {
  draco::DecoderBuffer buffer = stream_in(document, view);
  std::string cause;
  try {
    const std::size_t most = most_credible(stated);
    if (const auto [triangles, vertices] = claimed_counts(buffer);
        triangles > most || vertices > 3 * most) {
      throw input_error("it claims {} triangles and {} vertices, and its accessors {} triangles",
                        triangles, vertices, stated);
    }
    auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (result.ok()) return std::move(result).value();
    cause = result.status().error_msg_string();
  } catch (const InputError& error) {
    cause = error.what();
  } catch (const std::exception&) {  // it allocates for a count before it finds the data missing
    cause = "a count is too large for memory";
  }
  document.fail("bufferViews", view, fmt::format("damaged Draco data ({})", cause));
}

// glTF's code for the attribute's numbers, or 0 if it has none. Both list the integers in one
// order.
int component_type_of(const draco::PointAttribute& attribute) {
  const draco::DataType type = attribute.data_type();
  if (type == draco::DT_FLOAT32) return TINYGLTF_COMPONENT_TYPE_FLOAT;
  if (type < draco::DT_INT8 || type > draco::DT_UINT32) return 0;
  return TINYGLTF_COMPONENT_TYPE_BYTE + (type - draco::DT_INT8);
}

// One element for each point. Nothing if a point has no value.
std::optional<std::string> elements_of(const draco::PointAttribute& attribute,
                                       std::uint32_t points) {
  if (!attribute.is_mapping_identity() && attribute.indices_map_size() < points)
    return std::nullopt;
  const std::size_t size =
      attribute.num_components() * draco::DataTypeLength(attribute.data_type());
  std::string elements;
  for (draco::PointIndex point(0); point < points; ++point) {
    const draco::AttributeValueIndex value = attribute.mapped_index(point);
    if (value.value() >= attribute.size()) return std::nullopt;
    elements.append(reinterpret_cast<const char*>(attribute.GetAddress(value)), size);
  }
  return elements;
}

}  // namespace

std::size_t compressed_triangles(const Document& document, const tinygltf::Primitive& primitive) {
  const tinygltf::Value* extension =
      find_extension(primitive.extensions, "KHR_draco_mesh_compression");
  if (extension == nullptr || !has_triangles(primitive)) return 0;
  const draco::DecoderBuffer buffer =
      stream_in(document, extension->Get("bufferView").GetNumberAsInt());
  return std::min<std::size_t>(claimed_counts(buffer).first,
                               most_credible(stated_triangles(document, primitive)));
}

Primitive decompress(const Document& document, int mesh, const tinygltf::Primitive& primitive,
                     const tinygltf::Value& extension) {
  const auto fail = [&](const std::string& cause) {
    document.fail("meshes", mesh, "its Draco data " + cause);
  };
  const auto decoded = decoded_mesh(document, extension.Get("bufferView").GetNumberAsInt(),
                                    stated_triangles(document, primitive));
  if (decoded->num_faces() > limits::triangles) fail("has too many triangles");

  Primitive result;
  const tinygltf::Value& ids = extension.Get("attributes");
  for (const auto& [name, accessor] : primitive.attributes) {
    if (!ids.Has(name)) continue;
    const auto* attribute = decoded->GetAttributeByUniqueId(ids.Get(name).GetNumberAsInt());
    const int width = tinygltf::GetNumComponentsInType(document.model.accessors[accessor].type);
    std::optional<std::string> elements;
    if (attribute != nullptr && attribute->num_components() == width &&
        component_type_of(*attribute) != 0) {
      elements = elements_of(*attribute, decoded->num_points());
    }
    if (!elements) {
      fail(fmt::format("has no {} that fits accessors[{}]", name, accessor));
    } else {
      result.attributes.try_emplace(name, document, accessor, component_type_of(*attribute),
                                    std::move(*elements));
    }
  }
  if (!result.attributes.contains("POSITION")) fail("has no POSITION");

  for (draco::FaceIndex i(0); i < decoded->num_faces(); ++i) {
    const draco::Mesh::Face& face = decoded->face(i);
    if (std::max({face[0], face[1], face[2]}) >= decoded->num_points())
      fail("names a vertex that it lacks");
    result.triangles.emplace_back(face[0].value(), face[1].value(), face[2].value());
  }
  return result;
}

}  // namespace rayster::gltf
