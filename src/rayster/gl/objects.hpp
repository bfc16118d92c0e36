// OpenGL objects that delete themselves. They must not outlive their context.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <glad/gl.h>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace rayster::gl {

/// Owns one object name.
class Object {
 public:
  Object() = default;
  Object(GLuint name, void (*destroy)(GLuint)) : name_(name), destroy_(destroy) {}
  Object(Object&& other) noexcept
      : name_(std::exchange(other.name_, 0)), destroy_(other.destroy_) {}
  Object& operator=(Object&& other) noexcept {
    std::swap(name_, other.name_);
    std::swap(destroy_, other.destroy_);
    return *this;
  }
  ~Object() {
    if (name_ != 0) destroy_(name_);
  }

  GLuint name() const { return name_; }
  explicit operator bool() const { return name_ != 0; }

 private:
  GLuint name_ = 0;
  void (*destroy_)(GLuint) = nullptr;
};

Object make_buffer();
Object make_framebuffer();
Object make_vertex_array();

class Buffer : public Object {
 public:
  Buffer() = default;
  /// Without `data`, the contents are undefined. Throws SystemError if there is no room.
  explicit Buffer(std::size_t bytes, const void* data = nullptr);
  template <typename Item>
  explicit Buffer(const std::vector<Item>& items)
      : Buffer(items.size() * sizeof(Item), items.data()) {}

  std::size_t bytes() const { return bytes_; }

  template <typename Item>
  void write(const std::vector<Item>& items) {
    write_bytes(items.data(), 0, items.size() * sizeof(Item));
  }
  template <typename Value>
  void set(const Value& value) {
    write_bytes(&value, 0, sizeof(Value));
  }
  /// Waits for the shaders that write it.
  template <typename Value>
  Value get() const {
    Value value{};
    read_bytes(&value, sizeof(Value));
    return value;
  }
  void write_bytes(const void* data, std::size_t offset, std::size_t bytes);
  void read_bytes(void* data, std::size_t bytes, std::size_t offset = 0) const;

  /// Throws SystemError if it is larger than the driver's storage blocks.
  void bind_storage(GLuint binding) const;
  void bind_uniform(GLuint binding) const;

 private:
  std::size_t bytes_ = 0;
  mutable Object host_copy_;  // as large as the longest read so far
  mutable std::size_t host_bytes_ = 0;
};

/// A 2D texture or 2D array texture with immutable storage, unfiltered and clamped at first.
class Texture : public Object {
 public:
  Texture() = default;
  Texture(GLenum format, glm::ivec2 size, int levels = 1);
  static Texture array(GLenum format, glm::ivec2 size, int layers);
  /// An array's texels, read as another format of the same size.
  Texture array_view(GLenum format) const;

  glm::ivec2 size() const { return size_; }

  void set_filter(GLenum minify, GLenum magnify);
  void set_wrap(GLenum s, GLenum t);

  /// `channels` and `type` describe `pixels`, as in GL_RGBA and GL_FLOAT. z is an array's layer,
  /// or else the mip level.
  void write(glm::ivec3 corner, glm::ivec2 size, GLenum channels, GLenum type, const void* pixels);
  /// Rows come bottom first. Waits for the shaders that write it.
  void read(GLenum channels, GLenum type, std::span<std::byte> pixels) const;

  void bind(GLuint unit) const;
  void bind_image(GLuint unit, GLenum access) const;

 private:
  Texture(Object object, GLenum format, glm::ivec2 size, int layers);

  GLenum format_ = 0;
  glm::ivec2 size_{0};
  int layers_ = 0;  // 0 if it is no array
};

/// A buffer that shaders read with texelFetch. It may be far larger than a storage block.
class BufferTexture {
 public:
  BufferTexture() = default;
  /// `format` is GL_RGBA32UI or GL_R32UI. Throws SystemError beyond the driver's limit.
  BufferTexture(GLenum format, std::size_t texels);

  Buffer& buffer() { return buffer_; }
  void bind(GLuint unit) const { glBindTextureUnit(unit, texture_.name()); }
  /// The format must be GL_RGBA32UI.
  void bind_image(GLuint unit, GLenum access) const {
    glBindImageTexture(unit, texture_.name(), 0, GL_FALSE, 0, access, GL_RGBA32UI);
  }

 private:
  Buffer buffer_;
  Object texture_;
};

}  // namespace rayster::gl
