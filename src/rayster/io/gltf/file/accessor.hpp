// Typed views of a buffer's bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include <glm/mat4x4.hpp>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Decodes one element at a time, so that it needs no memory of its own. The document must outlive
/// it. All that is wrong with it is an InputError that names it.
class Accessor {
 public:
  /// Checks that every element lies within its buffer view.
  Accessor(const Document& document, Index index);
  /// With elements that were decompressed, tightly packed, in place of those in the file.
  Accessor(const Document& document, Index index, ComponentType component_type,
           std::string elements);

  std::size_t count() const { return count_; }
  int width() const { return width_; }

  /// Takes integers as fractions of their largest value, whatever the file says.
  void normalize() { normalized_ = true; }

  /// Each returns *this, or fails in words that say what the accessor is used as.
  const Accessor& require_width(std::string_view use, int least, int most) const;
  const Accessor& require_count(std::string_view use, std::size_t count) const;
  const Accessor& require_unsigned(std::string_view use) const;

  /// Finite, and normalised if the file says so. Components that it lacks are (0, 0, 0, 1)'s.
  glm::dvec4 at(std::size_t element) const;
  glm::dmat4 matrix_at(std::size_t element) const;
  /// Like `at`, but it may be NaN or infinite.
  glm::dvec4 unchecked_at(std::size_t element) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  const AccessorLayout& source() const { return document_->accessors[index_]; }
  std::size_t element_size() const;
  const char* checked_range(Index view, std::size_t offset, std::size_t count, std::size_t stride,
                            std::size_t size) const;
  void read_sparse_indices(const AccessorLayout::Sparse& sparse);
  std::size_t sparse_index(std::size_t i) const;
  const char* bytes_of(std::size_t element) const;
  double component(const char* bytes, int i) const;
  double checked(double number, std::size_t element) const;

  const Document* document_;
  Index index_;
  ComponentType component_type_;
  bool normalized_;
  int width_;
  std::size_t count_;
  std::size_t stride_;
  const char* elements_ = nullptr;  // null: all zero
  std::shared_ptr<const std::string> decompressed_;
  std::size_t sparse_count_ = 0;
  ComponentType sparse_index_type_ = ComponentType::uint32;
  const char* sparse_indices_ = nullptr;
  const char* sparse_elements_ = nullptr;
};

}  // namespace rayster::gltf
