#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <type_traits>

#include "rayster/gl/objects.hpp"

namespace rayster::gl {

/// Reads a word that shaders write, without leaving the GPU idle. Each request copies the word to
/// mapped memory behind a fence, and its answer is picked up once later work is under way.
class DelayedRead {
 public:
  DelayedRead();

  /// Asks for the word at `offset` as the work so far leaves it. Gives the newest answer that has
  /// come since the last call. It waits for the request before this one, and on a software driver,
  /// which loses nothing by it, for this one too.
  std::optional<std::uint32_t> request(const Buffer& source, std::size_t offset = 0);

  /// Waits for the last request's answer, unless that was given already.
  std::optional<std::uint32_t> finish() { return collect(0); }

  /// Drops the answers that have not been given.
  void forget() { pending_.clear(); }

 private:
  struct Request {
    std::unique_ptr<std::remove_pointer_t<GLsync>, PFNGLDELETESYNCPROC> fence;
    int slot;
  };
  static constexpr int slots = 2;

  std::optional<std::uint32_t> collect(std::size_t most_left);

  bool software_;
  Object answers_;
  const std::uint32_t* mapped_;
  std::deque<Request> pending_;
  int next_slot_ = 0;
};

}  // namespace rayster::gl
