#include "rayster/io/gltf/file/accessor.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "rayster/base/limits.hpp"

namespace rayster::gltf {

namespace {

template <typename Number>
double stored_as(const char* bytes, bool normalized) {
  Number number{};
  std::memcpy(&number, bytes, sizeof number);
  if (!normalized) return number;
  return std::max(static_cast<double>(number) / std::numeric_limits<Number>::max(), -1.0);
}

double stored_number(const char* bytes, int type, bool normalized) {
  switch (type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return stored_as<std::int8_t>(bytes, normalized);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return stored_as<std::uint8_t>(bytes, normalized);
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return stored_as<std::int16_t>(bytes, normalized);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return stored_as<std::uint16_t>(bytes, normalized);
    case TINYGLTF_COMPONENT_TYPE_INT:
      return stored_as<std::int32_t>(bytes, normalized);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return stored_as<std::uint32_t>(bytes, normalized);
    default:
      return stored_as<float>(bytes, false);
  }
}

bool is_unsigned(int type) {
  return type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE ||
         type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT ||
         type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
}

// Zeros take no room in the file, but what they go with does. Draco needs over a bit a vertex.
std::size_t most_zero_elements(const Document& document) {
  return 65'536 + 8 * document.stored_bytes;
}

}  // namespace

Accessor::Accessor(const Document& document, int index)
    : document_(&document),
      index_(index),
      component_type_(source().componentType),
      normalized_(source().normalized),
      width_(tinygltf::GetNumComponentsInType(source().type)),
      count_(source().count),
      stride_(element_size()) {
  if (const int view = source().bufferView; view >= 0) {
    if (const std::size_t stride = document.model.bufferViews[view].byteStride) stride_ = stride;
    if (stride_ < element_size()) {
      fail(fmt::format("elements of {} bytes cannot lie {} apart", element_size(), stride_));
    }
    elements_ = checked_range(view, source().byteOffset, count_, stride_, element_size());
  } else if (count_ > most_zero_elements(document)) {
    fail(fmt::format("the file is too small to use {} elements", count_));
  }
  if (source().sparse.isSparse) read_sparse_indices();
}

Accessor::Accessor(const Document& document, int index, int component_type, std::string elements)
    : document_(&document),
      index_(index),
      component_type_(component_type),
      normalized_(source().normalized),
      width_(tinygltf::GetNumComponentsInType(source().type)),
      count_(elements.size() / element_size()),
      stride_(element_size()),
      decompressed_(std::make_shared<std::string>(std::move(elements))) {
  elements_ = decompressed_->data();
}

std::size_t Accessor::element_size() const {
  return static_cast<std::size_t>(width_) * tinygltf::GetComponentSizeInBytes(component_type_);
}

const char* Accessor::checked_range(int view, std::size_t offset, std::size_t count,
                                    std::size_t stride, std::size_t size) const {
  const std::string_view bytes = document_->view_bytes(view);
  const std::size_t end = count == 0 ? offset : offset + (count - 1) * stride + size;
  if (end > bytes.size()) {
    fail(fmt::format("{} elements end at byte {} of bufferViews[{}], which has {}", count, end,
                     view, bytes.size()));
  }
  return bytes.data() + offset;
}

void Accessor::read_sparse_indices() {
  const auto& [count, is_sparse, indices, values] = source().sparse;
  if (!is_unsigned(indices.componentType)) fail("sparse indices must be unsigned integers");
  const std::size_t size = tinygltf::GetComponentSizeInBytes(indices.componentType);
  sparse_indices_ = checked_range(indices.bufferView, indices.byteOffset, count, size, size);
  sparse_elements_ =
      checked_range(values.bufferView, values.byteOffset, count, element_size(), element_size());
  sparse_count_ = count;
  for (std::size_t i = 0; i < sparse_count_; ++i) {
    const std::size_t element = sparse_index(i);
    if (element >= count_) fail(fmt::format("sparse index {}, of {} elements", element, count_));
    if (i > 0 && element <= sparse_index(i - 1)) fail("sparse indices must increase");
  }
}

std::size_t Accessor::sparse_index(std::size_t i) const {
  const int type = source().sparse.indices.componentType;
  return static_cast<std::size_t>(
      stored_number(sparse_indices_ + i * tinygltf::GetComponentSizeInBytes(type), type, false));
}

const Accessor& Accessor::require_width(std::string_view use, int least, int most) const {
  if (width_ < least || width_ > most) {
    fail(fmt::format("{} needs {} numbers an element, not {}", use, std::clamp(width_, least, most),
                     width_));
  }
  return *this;
}

const Accessor& Accessor::require_count(std::string_view use, std::size_t count) const {
  if (count_ != count) fail(fmt::format("{} needs {} elements, not {}", use, count, count_));
  return *this;
}

const Accessor& Accessor::require_unsigned(std::string_view use) const {
  if (!is_unsigned(component_type_) || normalized_) {
    fail(fmt::format("{} needs unsigned integers", use));
  }
  return *this;
}

const char* Accessor::bytes_of(std::size_t element) const {
  for (std::size_t low = 0, high = sparse_count_; low < high;) {
    const std::size_t middle = (low + high) / 2, found = sparse_index(middle);
    if (found == element) return sparse_elements_ + middle * element_size();
    if (found < element) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return elements_ == nullptr ? nullptr : elements_ + element * stride_;
}

double Accessor::component(const char* bytes, int i, std::size_t element) const {
  if (bytes == nullptr) return 0;
  const double number = stored_number(
      bytes + i * tinygltf::GetComponentSizeInBytes(component_type_), component_type_, normalized_);
  if (!(std::abs(number) <= limits::coordinate)) {
    fail(fmt::format("element {} holds {:g}; numbers must be finite and within {:g}", element,
                     number, limits::coordinate));
  }
  return number;
}

glm::dvec4 Accessor::at(std::size_t element) const {
  const char* bytes = bytes_of(element);
  glm::dvec4 value(0, 0, 0, 1);
  for (int i = 0; i < std::min(width_, 4); ++i) value[i] = component(bytes, i, element);
  return value;
}

glm::dmat4 Accessor::matrix_at(std::size_t element) const {
  require_width("a matrix", 16, 16);
  const char* bytes = bytes_of(element);
  glm::dmat4 matrix(0);
  for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = component(bytes, i, element);
  return matrix;
}

void Accessor::fail(const std::string& cause) const {
  document_->fail("accessors", index_, cause);
}

}  // namespace rayster::gltf
