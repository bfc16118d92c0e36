#include "rayster/gl/program.hpp"

#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"

namespace rayster::gl {

namespace {

GLenum stage_of(const std::string& name) {
  if (name.ends_with(".vert")) return GL_VERTEX_SHADER;
  return name.ends_with(".frag") ? GL_FRAGMENT_SHADER : GL_COMPUTE_SHADER;
}

std::string first_log_line(GLuint object, PFNGLGETSHADERINFOLOGPROC get_log) {
  std::string log(4096, '\0');
  GLsizei length = 0;
  get_log(object, static_cast<GLsizei>(log.size()), &length, log.data());
  log.resize(length);
  const std::size_t error = log.find("error");
  if (error != std::string::npos) log.erase(0, log.rfind('\n', error) + 1);
  return log.substr(0, log.find('\n'));
}

Object compile(const std::string& name, const Defines& defines, const ShaderFiles& files) {
  const ShaderSource source = assemble(name, defines, files);
  Object shader(glCreateShader(stage_of(name)), [](GLuint dead) { glDeleteShader(dead); });
  const char* text = source.text.c_str();
  glShaderSource(shader.name(), 1, &text, nullptr);
  glCompileShader(shader.name());
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader.name(), GL_COMPILE_STATUS, &compiled);
  if (compiled == GL_FALSE) {
    throw system_error("the OpenGL driver cannot compile {}: {} (files from 0: {})", name,
                       first_log_line(shader.name(), glGetShaderInfoLog),
                       fmt::join(source.files, ", "));
  }
  return shader;
}

int count_of(GLuint program, GLenum kind) {
  GLint count = 0;
  glGetProgramInterfaceiv(program, kind, GL_ACTIVE_RESOURCES, &count);
  return count;
}

// One driver's limits are generous, so the tests hold each program to the least that OpenGL 4.5
// promises. Every uniform outside a block is an image or a sampler.
void require_portable(GLuint program, const std::string& name) {
  int outputs = count_of(program, GL_SHADER_STORAGE_BLOCK) + count_of(program, GL_PROGRAM_OUTPUT);
  int samplers = 0;
  for (int i = 0; i < count_of(program, GL_UNIFORM); ++i) {
    constexpr std::array<GLenum, 2> asked{GL_BLOCK_INDEX, GL_TYPE};
    std::array<GLint, 2> told{};
    glGetProgramResourceiv(program, GL_UNIFORM, i, 2, asked.data(), 2, nullptr, told.data());
    const auto [block, type] = told;
    if (block >= 0) continue;
    ++(type >= GL_IMAGE_1D && type <= GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY ? outputs
                                                                                 : samplers);
  }
  if (outputs > 8 || samplers > 16) {
    throw system_error(
        "{} uses {} images, storage blocks and outputs, and {} samplers; OpenGL "
        "promises only 8 and 16",
        name, outputs, samplers);
  }
}

// Every way in which we use what a compute shader wrote.
constexpr GLbitfield after_compute =
    GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
    GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT |
    GL_COMMAND_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT;

}  // namespace

Program::Program(const std::vector<std::string>& stages, const Defines& defines,
                 const ShaderFiles& files)
    : Object(glCreateProgram(), [](GLuint dead) { glDeleteProgram(dead); }) {
  for (const std::string& stage : stages) {
    glAttachShader(name(), compile(stage, defines, files).name());
  }
  glLinkProgram(name());
  GLint linked = GL_FALSE;
  glGetProgramiv(name(), GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    throw system_error("the OpenGL driver cannot link {}: {}", fmt::join(stages, " and "),
                       first_log_line(name(), glGetProgramInfoLog));
  }
  if (debug_wanted()) require_portable(name(), stages.back());
}

void Program::dispatch(glm::ivec2 groups) const {
  use();
  glDispatchCompute(groups.x, groups.y, 1);
  glMemoryBarrier(after_compute);
}

void Program::dispatch(const Buffer& counts) const {
  use();
  glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, counts.name());
  glDispatchComputeIndirect(0);
  glMemoryBarrier(after_compute);
}

}  // namespace rayster::gl
