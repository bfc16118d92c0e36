#include "rayster/io/cameras/matrix_json.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include <fmt/format.h>
#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include "rayster/io/text/text.hpp"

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

// FileStorage::BASE64: 24 bytes that name the type, and then the numbers, little-endian.
void append_opencv_base64(const Json& data, std::vector<double>& numbers) {
  std::string text;
  for (const Json& part : data.is_list() ? data.items() : std::vector{data}) text += part.text();
  if (text.starts_with("$base64$")) text.erase(0, 8);
  std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
  constexpr std::size_t header = 24;
  const std::string bytes = decode_base64(text);
  const std::size_t letter = bytes.find_first_not_of("0123456789");
  const char type = letter < header - 1 && bytes.size() >= header && bytes[letter + 1] == ' '
                        ? bytes[letter]
                        : ' ';
  const std::size_t size = type == 'd' ? 8 : 4;
  if ((type != 'd' && type != 'f' && type != 'i') || (bytes.size() - header) % size != 0) {
    data.fail("expected numbers, or OpenCV's base64 of doubles, floats or integers");
  }
  for (std::size_t at = header; at < bytes.size(); at += size) {
    std::uint64_t bits = 0;
    for (std::size_t i = size; i-- > 0;)
      bits = bits << 8 | static_cast<unsigned char>(bytes[at + i]);
    const auto low = static_cast<std::uint32_t>(bits);
    numbers.push_back(type == 'd'   ? std::bit_cast<double>(bits)
                      : type == 'f' ? double{std::bit_cast<float>(low)}
                                    : std::bit_cast<std::int32_t>(low));
    if (!std::isfinite(numbers.back())) data.fail("a number must be finite");
  }
}

void append_numbers(const Json& json, NonFinite non_finite, std::vector<double>& numbers) {
  if (json.is_object()) {
    const Json data = json.at("data");
    const std::vector<Json> parts = data.is_list() ? data.items() : std::vector{data};
    if (json.has("dt") && !parts.empty() && parts[0].is_text()) {
      append_opencv_base64(data, numbers);
    } else {
      append_numbers(data, non_finite, numbers);
    }
  } else if (json.is_list()) {
    for (const Json& item : json.items()) append_numbers(item, non_finite, numbers);
  } else {
    numbers.push_back(non_finite == NonFinite::null && json.holds_null() ? NAN : json.number());
  }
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

std::vector<double> flat_numbers(const Json& json, NonFinite non_finite) {
  std::vector<double> numbers;
  append_numbers(json, non_finite, numbers);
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
  std::vector<double> n = flat_numbers(json);
  // ScanNet has it in the corner of a larger matrix.
  if ((n.size() == 12 || n.size() == 16) && n[3] == 0 && n[7] == 0 && n[11] == 0) {
    n = {n[0], n[1], n[2], n[4], n[5], n[6], n[8], n[9], n[10]};
  }
  if (n.size() != 9) json.fail(fmt::format("expected 9 numbers, not {}", n.size()));
  glm::dmat3 k = glm::transpose(glm::make_mat3(n.data()));
  const auto is_upper = [&] { return k[0].y == 0 && k[0].z == 0 && k[1].z == 0 && k[2].z == 1; };
  if (!is_upper() && json.is_list() && is_flat_list(json)) k = glm::transpose(k);
  if (!is_upper()) json.fail("expected the rows [fx, skew, cx], [0, fy, cy] and [0, 0, 1]");
  return {.fx = k[0].x, .fy = k[1].y, .cx = k[2].x, .cy = k[2].y, .skew = k[1].x};
}

}  // namespace rayster
