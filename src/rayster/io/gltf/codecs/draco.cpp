#include "rayster/io/gltf/codecs/draco.hpp"

#ifdef RAYSTER_HAS_DRACO
#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>
#endif

#include "rayster/base/limits.hpp"

namespace rayster::gltf {

#ifdef RAYSTER_HAS_DRACO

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

draco::DecoderBuffer stream_in(const Document& document, Index view) {
  const std::string_view bytes = document.view_bytes(view);
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  return buffer;
}

// Draco allocates whatever a stream claims. Accessors do not always state the same exactly.
std::size_t most_credible(std::size_t stated) {
  return std::min(8 * stated + 65'536, limits::triangles);
}

std::unique_ptr<draco::Mesh> decoded_mesh(const Document& document, Index view,
                                          std::size_t stated) {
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

// Nothing if glTF has no such numbers. Both list the integers in one order.
std::optional<ComponentType> component_type_of(const draco::PointAttribute& attribute) {
  const draco::DataType type = attribute.data_type();
  if (type == draco::DT_FLOAT32) return ComponentType::float32;
  if (type < draco::DT_INT8 || type > draco::DT_UINT32) return std::nullopt;
  return static_cast<ComponentType>(static_cast<int>(ComponentType::int8) + type - draco::DT_INT8);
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

std::size_t compressed_triangles(const Document& document, const StoredPrimitive& primitive) {
  if (!primitive.draco || !has_triangles(primitive)) return 0;
  return std::min<std::size_t>(claimed_counts(stream_in(document, primitive.draco->view)).first,
                               most_credible(stated_triangles(document, primitive)));
}

std::optional<Primitive> decompress(const Document& document, Index mesh,
                                    const StoredPrimitive& primitive) {
  if (!primitive.draco) return std::nullopt;
  const DracoStream& stream = *primitive.draco;
  const auto fail = [&](const std::string& cause) {
    document.fail("meshes", mesh, "its Draco data " + cause);
  };
  const auto decoded = decoded_mesh(document, stream.view, stated_triangles(document, primitive));
  if (decoded->num_faces() > limits::triangles) fail("has too many triangles");

  Primitive result;
  const auto add = [&](const std::string& name, Index accessor) {
    const auto* attribute = decoded->GetAttributeByUniqueId(stream.attribute_ids.at(name));
    const auto type = attribute != nullptr ? component_type_of(*attribute) : std::nullopt;
    if (type && attribute->num_components() == document.accessors[accessor].width) {
      if (auto elements = elements_of(*attribute, decoded->num_points())) {
        result.attributes.try_emplace(name, document, accessor, *type, std::move(*elements));
        return;
      }
    }
    fail(fmt::format("has no {} that fits accessors[{}]", name, accessor));
  };
  for (const auto& entry : primitive.attributes) {
    if (!stream.attribute_ids.contains(entry.first)) continue;
    read_attribute(document, entry.first, [&] { add(entry.first, entry.second); });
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

#else

std::size_t compressed_triangles(const Document& /*document*/,
                                 const StoredPrimitive& /*primitive*/) {
  return 0;
}

std::optional<Primitive> decompress(const Document& document, Index mesh,
                                    const StoredPrimitive& primitive) {
  if (primitive.draco && !document.accessors[primitive.attributes.at("POSITION")].view) {
    document.fail("meshes", mesh, "it is compressed, and this rayster was built without Draco");
  }
  return std::nullopt;
}

#endif

}  // namespace rayster::gltf
