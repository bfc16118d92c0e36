#include "rayster/gl/objects.hpp"

#include <algorithm>

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"

namespace rayster::gl {

namespace {

Object own_texture(GLuint name) {
  return {name, [](GLuint dead) { glDeleteTextures(1, &dead); }};
}

Object make_texture(GLenum target) {
  GLuint name = 0;
  glCreateTextures(target, 1, &name);
  return own_texture(name);
}

void require_at_most(std::size_t amount, GLenum limit_name, const char* what) {
  GLint64 limit = 0;
  glGetInteger64v(limit_name, &limit);
  if (amount > static_cast<std::size_t>(limit)) {
    throw system_error("this needs {} {}, and the OpenGL driver allows {}", amount, what, limit);
  }
}

}  // namespace

Object make_buffer() {
  GLuint name = 0;
  glCreateBuffers(1, &name);
  return {name, [](GLuint dead) { glDeleteBuffers(1, &dead); }};
}

Object make_framebuffer() {
  GLuint name = 0;
  glCreateFramebuffers(1, &name);
  return {name, [](GLuint dead) { glDeleteFramebuffers(1, &dead); }};
}

Object make_vertex_array() {
  GLuint name = 0;
  glCreateVertexArrays(1, &name);
  return {name, [](GLuint dead) { glDeleteVertexArrays(1, &dead); }};
}

Buffer::Buffer(std::size_t bytes, const void* data) : Object(make_buffer()), bytes_(bytes) {
  // OpenGL has no empty buffers, and a bound block must hold one element of its array.
  constexpr std::size_t least = 512;
  glNamedBufferStorage(name(), static_cast<GLsizeiptr>(std::max(bytes, least)), nullptr,
                       GL_DYNAMIC_STORAGE_BIT);
  check_errors("making a buffer");
  if (data != nullptr) write_bytes(data, 0, bytes);
}

void Buffer::write_bytes(const void* data, std::size_t offset, std::size_t bytes) {
  if (bytes == 0) return;
  glNamedBufferSubData(name(), static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(bytes), data);
}

void Buffer::read_bytes(void* data, std::size_t bytes, std::size_t offset) const {
  if (bytes == 0) return;
  // NVIDIA's driver may move a buffer that is read back into the host's memory, where every atomic
  // of a shader would cross the bus. So what is read is a copy that lives there anyway.
  if (host_bytes_ < bytes) {
    host_bytes_ = bytes;
    host_copy_ = make_buffer();
    glNamedBufferStorage(host_copy_.name(), static_cast<GLsizeiptr>(bytes), nullptr,
                         GL_CLIENT_STORAGE_BIT | GL_MAP_READ_BIT);
  }
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glCopyNamedBufferSubData(name(), host_copy_.name(), static_cast<GLintptr>(offset), 0,
                           static_cast<GLsizeiptr>(bytes));
  glGetNamedBufferSubData(host_copy_.name(), 0, static_cast<GLsizeiptr>(bytes), data);
}

void Buffer::bind_storage(GLuint binding) const {
  constexpr std::size_t always_allowed = std::size_t{1} << 24;
  if (bytes_ > always_allowed) {
    require_at_most(bytes_, GL_MAX_SHADER_STORAGE_BLOCK_SIZE, "bytes in a storage block");
  }
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, name());
}

void Buffer::bind_uniform(GLuint binding) const {
  glBindBufferBase(GL_UNIFORM_BUFFER, binding, name());
}

Texture::Texture(Object object, GLenum format, glm::ivec2 size, int layers)
    : Object(std::move(object)), format_(format), size_(size), layers_(layers) {
  require_at_most(std::max(size.x, size.y), GL_MAX_TEXTURE_SIZE, "pixels on a texture's side");
  set_filter(GL_NEAREST, GL_NEAREST);
  set_wrap(GL_CLAMP_TO_EDGE, GL_CLAMP_TO_EDGE);
}

Texture::Texture(GLenum format, glm::ivec2 size, int levels)
    : Texture(make_texture(GL_TEXTURE_2D), format, size, 0) {
  glTextureStorage2D(name(), levels, format, size.x, size.y);
  check_errors("making a texture");
}

Texture Texture::array(GLenum format, glm::ivec2 size, int layers) {
  require_at_most(layers, GL_MAX_ARRAY_TEXTURE_LAYERS, "layers in a texture");
  Texture texture(make_texture(GL_TEXTURE_2D_ARRAY), format, size, layers);
  glTextureStorage3D(texture.name(), 1, format, size.x, size.y, layers);
  check_errors("making a texture");
  return texture;
}

Texture Texture::array_view(GLenum format) const {
  GLuint view = 0;
  glGenTextures(1, &view);  // a view needs a name that has no target yet
  glTextureView(view, GL_TEXTURE_2D_ARRAY, name(), format, 0, 1, 0, layers_);
  return {own_texture(view), format, size_, layers_};
}

void Texture::set_filter(GLenum minify, GLenum magnify) {
  glTextureParameteri(name(), GL_TEXTURE_MIN_FILTER, static_cast<GLint>(minify));
  glTextureParameteri(name(), GL_TEXTURE_MAG_FILTER, static_cast<GLint>(magnify));
}

void Texture::set_wrap(GLenum s, GLenum t) {
  glTextureParameteri(name(), GL_TEXTURE_WRAP_S, static_cast<GLint>(s));
  glTextureParameteri(name(), GL_TEXTURE_WRAP_T, static_cast<GLint>(t));
}

void Texture::write(glm::ivec3 corner, glm::ivec2 size, GLenum channels, GLenum type,
                    const void* pixels) {
  if (layers_ == 0) {
    glTextureSubImage2D(name(), corner.z, corner.x, corner.y, size.x, size.y, channels, type,
                        pixels);
  } else {
    glTextureSubImage3D(name(), 0, corner.x, corner.y, corner.z, size.x, size.y, 1, channels, type,
                        pixels);
  }
}

void Texture::read(GLenum channels, GLenum type, std::span<std::byte> pixels) const {
  glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
  glGetTextureImage(name(), 0, channels, type, static_cast<GLsizei>(pixels.size()), pixels.data());
  check_errors("reading a picture back");
}

void Texture::bind(GLuint unit) const {
  glBindTextureUnit(unit, name());
}

void Texture::bind_image(GLuint unit, GLenum access) const {
  glBindImageTexture(unit, name(), 0, layers_ > 0 ? GL_TRUE : GL_FALSE, 0, access, format_);
}

BufferTexture::BufferTexture(GLenum format, std::size_t texels) {
  require_at_most(texels, GL_MAX_TEXTURE_BUFFER_SIZE, "texels in a buffer texture");
  buffer_ = Buffer(texels * (format == GL_R32UI ? 4 : 16));
  texture_ = make_texture(GL_TEXTURE_BUFFER);
  glTextureBuffer(texture_.name(), format, buffer_.name());
}

}  // namespace rayster::gl
