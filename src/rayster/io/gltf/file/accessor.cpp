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

double stored_number(const char* bytes, ComponentType type, bool normalized) {
  switch (type) {
    case ComponentType::int8:
      return stored_as<std::int8_t>(bytes, normalized);
    case ComponentType::uint8:
      return stored_as<std::uint8_t>(bytes, normalized);
    case ComponentType::int16:
      return stored_as<std::int16_t>(bytes, normalized);
    case ComponentType::uint16:
      return stored_as<std::uint16_t>(bytes, normalized);
    case ComponentType::int32:
      return stored_as<std::int32_t>(bytes, normalized);
    case ComponentType::uint32:
      return stored_as<std::uint32_t>(bytes, normalized);
    default:
      return stored_as<float>(bytes, false);
  }
}

bool is_unsigned(ComponentType type) {
  return type == ComponentType::uint8 || type == ComponentType::uint16 ||
         type == ComponentType::uint32;
}

std::size_t size_of(ComponentType type) {
  return type <= ComponentType::uint8 ? 1 : type <= ComponentType::uint16 ? 2 : 4;
}

// Zeros take no room in the file, but what they go with does. Draco needs over a bit a vertex.
std::size_t most_zero_elements(const Document& document) {
  return 65'536 + 8 * document.stored_bytes();
}

}  // namespace

Accessor::Accessor(const Document& document, Index index)
    : document_(&document),
      index_(index),
      component_type_(source().type),
      normalized_(source().normalized),
      width_(source().width),
      count_(source().count),
      stride_(element_size()) {
  if (const std::optional<Index> view = source().view) {
    if (const std::size_t stride = document.views[*view].stride) stride_ = stride;
    if (stride_ < element_size()) {
      fail(fmt::format("elements of {} bytes cannot lie {} apart", element_size(), stride_));
    }
    elements_ = checked_range(*view, source().offset, count_, stride_, element_size());
  } else if (count_ > most_zero_elements(document)) {
    fail(fmt::format("the file is too small to use {} elements", count_));
  }
  if (const auto& sparse = source().sparse) read_sparse_indices(*sparse);
}

Accessor::Accessor(const Document& document, Index index, ComponentType component_type,
                   std::string elements)
    : document_(&document),
      index_(index),
      component_type_(component_type),
      normalized_(source().normalized),
      width_(source().width),
      count_(elements.size() / element_size()),
      stride_(element_size()),
      decompressed_(std::make_shared<std::string>(std::move(elements))) {
  elements_ = decompressed_->data();
}

std::size_t Accessor::element_size() const {
  return static_cast<std::size_t>(width_) * size_of(component_type_);
}

const char* Accessor::checked_range(Index view, std::size_t offset, std::size_t count,
                                    std::size_t stride, std::size_t size) const {
  const std::string_view bytes = document_->view_bytes(view);
  const std::size_t end = count == 0 ? offset : offset + (count - 1) * stride + size;
  if (end > bytes.size()) {
    fail(fmt::format("{} elements end at byte {} of bufferViews[{}], which has {}", count, end,
                     view, bytes.size()));
  }
  return bytes.data() + offset;
}

void Accessor::read_sparse_indices(const AccessorLayout::Sparse& sparse) {
  if (!is_unsigned(sparse.index_type)) fail("sparse indices must be unsigned integers");
  const std::size_t size = size_of(sparse.index_type);
  sparse_indices_ = checked_range(sparse.index_view, sparse.index_offset, sparse.count, size, size);
  sparse_elements_ = checked_range(sparse.value_view, sparse.value_offset, sparse.count,
                                   element_size(), element_size());
  sparse_count_ = sparse.count;
  sparse_index_type_ = sparse.index_type;
  for (std::size_t i = 0; i < sparse_count_; ++i) {
    const std::size_t element = sparse_index(i);
    if (element >= count_) fail(fmt::format("sparse index {}, of {} elements", element, count_));
    if (i > 0 && element <= sparse_index(i - 1)) fail("sparse indices must increase");
  }
}

std::size_t Accessor::sparse_index(std::size_t i) const {
  const ComponentType type = sparse_index_type_;
  return static_cast<std::size_t>(stored_number(sparse_indices_ + i * size_of(type), type, false));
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

double Accessor::component(const char* bytes, int i) const {
  if (bytes == nullptr) return 0;
  return stored_number(bytes + i * size_of(component_type_), component_type_, normalized_);
}

double Accessor::checked(double number, std::size_t element) const {
  if (!(std::abs(number) <= limits::coordinate)) {
    fail(fmt::format("element {} holds {:g}; numbers must be finite and within {:g}", element,
                     number, limits::coordinate));
  }
  return number;
}

glm::dvec4 Accessor::unchecked_at(std::size_t element) const {
  const char* bytes = bytes_of(element);
  glm::dvec4 value(0, 0, 0, 1);
  for (int i = 0; i < std::min(width_, 4); ++i) value[i] = component(bytes, i);
  return value;
}

glm::dvec4 Accessor::at(std::size_t element) const {
  const glm::dvec4 value = unchecked_at(element);
  for (int i = 0; i < std::min(width_, 4); ++i) checked(value[i], element);
  return value;
}

glm::dmat4 Accessor::matrix_at(std::size_t element) const {
  require_width("a matrix", 16, 16);
  const char* bytes = bytes_of(element);
  glm::dmat4 matrix(0);
  for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = checked(component(bytes, i), element);
  return matrix;
}

void Accessor::fail(const std::string& cause) const {
  document_->fail("accessors", index_, cause);
}

}  // namespace rayster::gltf
