#include "rayster/gl/stopwatch.hpp"

#include "rayster/gl/driver.hpp"

namespace rayster::gl {

namespace {

void stamp(Object& query) {
  if (!query) {
    GLuint name = 0;
    glCreateQueries(GL_TIMESTAMP, 1, &name);
    query = {name, [](GLuint dead) { glDeleteQueries(1, &dead); }};
  }
  glQueryCounter(query.name(), GL_TIMESTAMP);
}

std::chrono::nanoseconds time_of(const Object& query) {
  GLint64 nanoseconds = 0;
  glGetQueryObjecti64v(query.name(), GL_QUERY_RESULT, &nanoseconds);
  return std::chrono::nanoseconds(nanoseconds);
}

}  // namespace

Stopwatch::Stopwatch() : software_(driver_info().software) {}

void Stopwatch::start(int work) {
  current_.work = work;
  if (software_) {
    started_ = std::chrono::steady_clock::now();
  } else {
    stamp(current_.start);
  }
}

std::optional<Stopwatch::Lap> Stopwatch::stop() {
  if (software_) {
    glFinish();
    return Lap{std::chrono::steady_clock::now() - started_, *current_.work};
  }
  stamp(current_.stop);
  glFlush();
  std::swap(current_, previous_);
  if (!current_.work) return std::nullopt;
  return Lap{time_of(current_.stop) - time_of(current_.start), *current_.work};
}

}  // namespace rayster::gl
