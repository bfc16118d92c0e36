// Arrays across the boundary, by the buffer protocol: it is the same in every version of NumPy, and
// needs none of NumPy's headers. The package has already converted what comes in.
#pragma once

#include <algorithm>
#include <climits>
#include <memory>
#include <span>
#include <vector>

#include <pybind11/pybind11.h>
#include <rayster/image.hpp>

namespace rayster::python {

namespace py = pybind11;

/// What an item of an array is made of.
template <typename Item>
struct Layout {
  using Number = Item;
  static constexpr int channels = 1;
};
template <int Length, typename Component>
struct Layout<glm::vec<Length, Component>> {
  using Number = Component;
  static constexpr int channels = Length;
};

/// Memory of ours, which numpy.asarray wraps without a copy.
struct Array {
  std::shared_ptr<void> owner;
  void* start = nullptr;
  std::string format;
  py::ssize_t number_size = 0;
  std::vector<py::ssize_t> shape;
};

/// `shape` is that of the items; their channels are one more axis.
template <typename Item>
Array to_array(std::vector<Item> items, std::vector<py::ssize_t> shape) {
  using Number = typename Layout<Item>::Number;
  if (Layout<Item>::channels > 1) shape.push_back(Layout<Item>::channels);
  items.reserve(1);  // an empty array needs an address too
  const auto owner = std::make_shared<std::vector<Item>>(std::move(items));
  return {owner, owner->data(), py::format_descriptor<Number>::format(), sizeof(Number),
          std::move(shape)};
}

template <typename Item>
Array to_array(std::vector<Item> items) {
  const py::ssize_t count = std::ssize(items);
  return to_array(std::move(items), {count});
}

template <typename Pixel>
Array to_array(Image<Pixel> image) {
  return to_array(std::move(image.pixels), {image.size.y, image.size.x});
}

/// Drops the fourth channel.
template <typename Number>
Image<glm::vec<3, Number>> without_alpha(const Image<glm::vec<4, Number>>& image) {
  Image<glm::vec<3, Number>> opaque(image.size);
  std::copy(image.pixels.begin(), image.pixels.end(), opaque.pixels.begin());
  return opaque;
}

/// A caller's array, held in place for as long as this lives. Make and destroy it with the GIL.
class Borrowed {
 public:
  explicit Borrowed(const py::buffer& buffer) : info_(buffer.request()) {}

  template <typename Number>
  bool holds() const {
    return info_.format == py::format_descriptor<Number>::format();
  }

  /// It must be in C order.
  template <typename Item>
  std::span<const Item> items() const {
    const auto bytes = static_cast<std::size_t>(info_.size * info_.itemsize);
    if (!holds<typename Layout<Item>::Number>() || bytes % sizeof(Item) != 0 ||
        PyBuffer_IsContiguous(info_.view(), 'C') == 0) {
      throw py::type_error("an array of another type or layout was expected");
    }
    return {static_cast<const Item*>(info_.ptr), bytes / sizeof(Item)};
  }

  template <typename Pixel>
  Image<Pixel> image() const {
    const std::span<const Pixel> pixels = items<Pixel>();
    Image<Pixel> copy;
    copy.size = glm::min(glm::i64vec2(info_.shape.at(1), info_.shape.at(0)), glm::i64vec2(INT_MAX));
    copy.pixels.assign(pixels.begin(), pixels.end());
    return copy;
  }

  /// From its rows, as on paper.
  glm::dmat4 matrix() const {
    const std::span<const glm::dvec4> rows = items<glm::dvec4>();
    if (rows.size() != 4) throw py::type_error("a 4 x 4 matrix was expected");
    return glm::transpose(glm::dmat4(rows[0], rows[1], rows[2], rows[3]));
  }

  const py::buffer_info& info() const { return info_; }

 private:
  py::buffer_info info_;
};

inline Array to_array(const glm::dmat4& matrix) {
  const glm::dmat4 rows = glm::transpose(matrix);
  return to_array(std::vector{rows[0], rows[1], rows[2], rows[3]});
}

/// Names and messages may quote a file that is not UTF-8.
inline py::str to_text(std::string_view text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

}  // namespace rayster::python
