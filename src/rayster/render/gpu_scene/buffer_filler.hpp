#pragma once

#include <algorithm>
#include <vector>

#include "rayster/base/parallel.hpp"
#include "rayster/gl/objects.hpp"

namespace rayster {

/// Fills a buffer from item `first` on, a piece at a time, so that no second copy of it is ever
/// held.
template <typename Item, typename Target = gl::Buffer>
class BufferFiller {
 public:
  explicit BufferFiller(Target& target, std::size_t first = 0) : target_(target), written_(first) {}
  BufferFiller(const BufferFiller&) = delete;
  BufferFiller& operator=(const BufferFiller&) = delete;
  ~BufferFiller() { flush(); }

  std::uint32_t count() const { return static_cast<std::uint32_t>(written_ + piece_.size()); }
  void add(const Item& item) {
    piece_.push_back(item);
    if (piece_.size() == piece_size) flush();
  }
  // Adds make(0) to make(count - 1), which are worked out on all cores.
  template <typename Make>
  void add_each(std::size_t count, Make make) {
    constexpr std::size_t run = 2048;
    for (std::size_t done = 0; done < count;) {
      const std::size_t start = piece_.size(), more = std::min(count - done, piece_size - start);
      piece_.resize(start + more);
      parallel_for((more + run - 1) / run, [&](std::size_t part) {
        for (std::size_t i = part * run; i < std::min((part + 1) * run, more); ++i) {
          piece_[start + i] = make(done + i);
        }
      });
      done += more;
      if (piece_.size() == piece_size) flush();
    }
  }

 private:
  static constexpr std::size_t piece_size = 1 << 16;

  void flush() {
    target_.write_bytes(piece_.data(), written_ * sizeof(Item), piece_.size() * sizeof(Item));
    written_ += piece_.size();
    piece_.clear();
  }

  Target& target_;
  std::vector<Item> piece_;
  std::size_t written_;
};

}  // namespace rayster
