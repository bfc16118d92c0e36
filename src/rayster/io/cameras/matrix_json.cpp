#include "rayster/io/cameras/matrix_json.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

namespace rayster {

namespace {

bool ends_as(const glm::dmat4& matrix, MatrixKind kind) {
  const glm::dvec4 row = glm::transpose(matrix)[3];
  return glm::distance(row, glm::dvec4(0, 0, 0, 1)) <= 1e-5 ||
         (kind == MatrixKind::projection && glm::abs(row) == glm::dvec4(0, 0, 1, 0));
}

glm::dmat4 read_flat_matrix(const Json& json, MatrixKind kind) {
  constexpr const char* remedy = R"(write the matrix as {"rows": [...]} or {"columns": [...]})";
  if (json.items().size() != 16) json.fail(remedy);
  const glm::dmat4 by_rows = matrix_from_rows(json.numbers(16));
  const glm::dmat4 by_columns = glm::transpose(by_rows);
  if (ends_as(by_rows, kind) == ends_as(by_columns, kind) && by_rows != by_columns) {
    json.fail(
        fmt::format("these 16 numbers are ambiguous, and could be rows or columns; {}", remedy));
  }
  return ends_as(by_rows, kind) ? by_rows : by_columns;
}

bool is_flat_list(const Json& json) {
  const std::vector<Json> items = json.items();
  return !items.empty() && !items[0].is_list();
}

// Rows of 4 numbers, or 4 columns of 3 or 4. Only an affine matrix may leave its last row out.
glm::dmat4 read_matrix_lines(const Json& json, bool by_rows, MatrixKind kind) {
  const std::vector<Json> lines = json.items();
  const bool flat = is_flat_list(json);
  const std::size_t height = flat               ? lines.size() / 4
                             : by_rows          ? lines.size()
                             : lines.size() < 4 ? 0
                                                : lines[0].items().size();
  if (height != 4 && (height != 3 || kind != MatrixKind::affine)) {
    json.fail(
        fmt::format("expected {} rows and 4 columns", kind == MatrixKind::affine ? "3 or 4" : "4"));
  }
  for (std::size_t i = 0; i < lines.size() && !flat; ++i) lines[i].numbers(by_rows ? 4 : height);
  const std::vector<double> numbers = flat_numbers(json, 4 * height);
  if (by_rows) return matrix_from_rows(numbers);
  return height == 4 ? glm::make_mat4(numbers.data())
                     : glm::dmat4(glm::make_mat4x3(numbers.data()));
}

}  // namespace

glm::dmat4 read_matrix(const Json& json, MatrixKind kind) {
  if (json.is_list()) {
    return is_flat_list(json) ? read_flat_matrix(json, kind) : read_matrix_lines(json, true, kind);
  }
  json.allow_keys({"rows", "columns"});
  if (json.keys().size() != 1) json.fail(R"(give either "rows" or "columns")");
  const std::string order = json.keys()[0];
  return read_matrix_lines(json.at(order), order == "rows", kind);
}

std::vector<double> flat_numbers(const Json& json) {
  const Json list = json.is_object() ? json.at("data") : json;
  if (list.is_number()) return {list.number()};
  std::vector<double> numbers;
  for (const Json& item : list.items()) {
    for (const Json& inner : item.is_list() ? item.items() : std::vector{item}) {
      numbers.push_back(inner.number());
    }
  }
  return numbers;
}

std::vector<double> flat_numbers(const Json& json, std::size_t count) {
  std::vector<double> numbers = flat_numbers(json);
  if (numbers.size() != count) {
    json.fail(fmt::format("expected {} numbers, not {}", count, numbers.size()));
  }
  return numbers;
}

glm::dmat4 matrix_from_rows(std::span<const double> numbers) {
  glm::dmat4 transposed(1);
  std::ranges::copy(numbers.first(std::min<std::size_t>(numbers.size(), 16)),
                    glm::value_ptr(transposed));
  return glm::transpose(transposed);
}

glm::dmat4 read_row_major(const Json& json) {
  const std::vector<double> numbers = flat_numbers(json);
  if (numbers.size() != 12 && numbers.size() != 16) json.fail("expected 3 or 4 rows of 4 numbers");
  return matrix_from_rows(numbers);
}

glm::dmat4 read_rotation_and_translation(const Json& rotation, const Json& translation) {
  glm::dmat4 matrix(glm::transpose(glm::make_mat3(flat_numbers(rotation, 9).data())));
  matrix[3] = {glm::make_vec3(flat_numbers(translation, 3).data()), 1};
  return matrix;
}

glm::dmat4 rigid_matrix(const glm::dquat& rotation, const glm::dvec3& translation) {
  const double length = glm::length(rotation);
  if (!(length > 1e-9 && length < 1e9)) throw CameraError("the quaternion is no rotation");
  glm::dmat4 matrix = glm::mat4_cast(rotation / length);
  matrix[3] = {translation, 1};
  return matrix;
}

glm::dmat4 without_scale(glm::dmat4 matrix) {
  const double scale = std::cbrt(std::abs(glm::determinant(glm::dmat3(matrix))));
  for (int column = 0; column < 3 && scale > 0; ++column) matrix[column] /= scale;
  return matrix;
}

Intrinsics read_camera_matrix(const Json& json) {
  glm::dmat3 k = glm::transpose(glm::make_mat3(flat_numbers(json, 9).data()));
  const auto is_upper = [&] { return k[0].y == 0 && k[0].z == 0 && k[1].z == 0 && k[2].z == 1; };
  if (!is_upper() && json.is_list() && is_flat_list(json)) k = glm::transpose(k);
  if (!is_upper()) json.fail("expected the rows [fx, skew, cx], [0, fy, cy] and [0, 0, 1]");
  return {.fx = k[0].x, .fy = k[1].y, .cx = k[2].x, .cy = k[2].y, .skew = k[1].x};
}

}  // namespace rayster
