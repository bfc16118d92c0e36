#include "rayster/io/gltf/codecs/meshopt_v1.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

namespace rayster::gltf {

namespace {

// Elements come in blocks. A block stores each byte of the element apart, as a plane of deltas, and
// a plane in groups that each have their own width in bits.
constexpr std::size_t deltas_in_group = 16, most_deltas_in_plane = 256;
using DeltaPlane = std::array<std::uint8_t, most_deltas_in_plane>;

// Past its end it gives zeros, so that one check at the end does for all reads.
class MeshoptBytes {
 public:
  explicit MeshoptBytes(std::string_view bytes) : bytes_(bytes) {}

  std::uint8_t at(std::size_t place) const { return place < bytes_.size() ? bytes_[place] : 0; }
  std::uint8_t next() { return at(taken_++); }
  /// Returns where the bytes that it skips begin.
  std::size_t skip(std::size_t count) { return (taken_ += count) - count; }
  /// Of the two-bit fields that begin at `place`, lowest bits first.
  unsigned field(std::size_t place, std::size_t i) const {
    return at(place + i / 4) >> i % 4 * 2 & 3;
  }

  bool overran() const { return taken_ > bytes_.size(); }
  bool finished() const { return taken_ == bytes_.size(); }

 private:
  std::string_view bytes_;
  std::size_t taken_ = 0;
};

// Below 8 bits, the highest value means that the delta follows the group as a whole byte.
void read_delta_group(MeshoptBytes& bytes, unsigned bits, std::span<std::uint8_t> deltas) {
  const std::size_t packed = bytes.skip(deltas_in_group * bits / 8);
  const unsigned sentinel = (1U << bits) - 1;
  for (std::size_t i = 0; i < deltas_in_group; ++i) {
    const std::size_t shift = bits == 1 ? i % 8 : 8 - bits - i * bits % 8;
    const unsigned value = bytes.at(packed + i * bits / 8) >> shift & sentinel;
    deltas[i] = value == sentinel && bits != 0 && bits != 8 ? bytes.next() : value;
  }
}

void read_delta_plane(MeshoptBytes& bytes, unsigned control, std::size_t count, DeltaPlane& plane) {
  constexpr unsigned all_zero = 2, literal = 3;
  if (control == all_zero || control == literal) {
    for (std::size_t i = 0; i < count; ++i) plane[i] = control == literal ? bytes.next() : 0;
    return;
  }
  constexpr std::array<unsigned, 5> widths{0, 1, 2, 4, 8};
  const std::size_t groups = (count + deltas_in_group - 1) / deltas_in_group;
  const std::size_t header = bytes.skip((groups + 3) / 4);
  for (std::size_t group = 0; group < groups; ++group) {
    read_delta_group(bytes, widths.at(control + bytes.field(header, group)),
                     std::span(plane).subspan(group * deltas_in_group));
  }
}

// A channel is four bytes of the element. Its mode says how a delta applies to them.
bool is_channel_mode(std::uint8_t mode) {
  return mode < 2 || (mode & 15) == 2;
}

std::uint32_t after_delta(std::uint32_t previous, std::uint32_t delta, std::uint8_t mode) {
  if (mode >= 2) return previous ^ std::rotr(delta, mode >> 4);
  const unsigned bits = mode == 0 ? 8 : 16, mask = (1U << bits) - 1;
  std::uint32_t value = 0;
  for (unsigned shift = 0; shift < 32; shift += bits) {
    const std::uint32_t zigzag = delta >> shift & mask;
    const std::uint32_t step = zigzag % 2 == 0 ? zigzag / 2 : ~(zigzag / 2);
    value |= (((previous >> shift) + step) & mask) << shift;
  }
  return value;
}

template <typename Unsigned>
void ycocg_to_rgb(std::span<char> elements) {
  using Signed = std::make_signed_t<Unsigned>;
  std::array<Unsigned, 4> color{};
  for (std::size_t at = 0; at < elements.size(); at += sizeof color) {
    std::memcpy(color.data(), &elements[at], sizeof color);
    // Alpha's highest bit is no part of it: it marks how many bits the other three have.
    const int full = (1 << std::bit_width(color[3] | 1U)) - 1;
    const int alpha = color[3] & full >> 1;
    const int luma = color[0];
    const int orange{static_cast<Signed>(color[1])}, green{static_cast<Signed>(color[2])};
    const std::array rgba{luma + orange - green, luma + green, luma - orange - green,
                          2 * alpha + alpha % 2};
    const double scale = std::numeric_limits<Unsigned>::max() / static_cast<double>(full);
    std::ranges::transform(rgba, color.begin(), [&](int value) {
      return static_cast<Unsigned>(std::lround(std::clamp(value, 0, full) * scale));
    });
    std::memcpy(&elements[at], color.data(), sizeof color);
  }
}

}  // namespace

bool decode_meshopt_v1(std::string_view encoded, std::size_t stride, std::span<char> elements) {
  // The stream ends in what the first element's deltas start from, and in the channels' modes.
  const std::size_t channels = stride / 4, tail = stride + channels;
  const std::size_t padded_tail = std::max<std::size_t>(tail, 24);
  if (encoded.size() < 1 + padded_tail) return false;
  const std::string_view modes = encoded.substr(encoded.size() - channels);
  if (!std::ranges::all_of(modes, is_channel_mode)) return false;
  std::vector<std::uint32_t> previous(channels);
  std::memcpy(previous.data(), &encoded[encoded.size() - tail], stride);

  MeshoptBytes bytes(encoded.substr(1, encoded.size() - 1 - padded_tail));
  const std::size_t block =
      std::min(8192 / stride / deltas_in_group * deltas_in_group, most_deltas_in_plane);
  std::array<DeltaPlane, 4> planes{};
  while (!elements.empty() && !bytes.overran()) {
    const std::size_t count = std::min(block, elements.size() / stride);
    const std::size_t controls = bytes.skip(channels);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      for (std::size_t i = 0; i < 4; ++i) {
        read_delta_plane(bytes, bytes.field(controls + channel, i), count, planes.at(i));
      }
      for (std::size_t i = 0; i < count; ++i) {
        const std::array delta{planes[0][i], planes[1][i], planes[2][i], planes[3][i]};
        previous[channel] =
            after_delta(previous[channel], std::bit_cast<std::uint32_t>(delta), modes[channel]);
        std::memcpy(&elements[i * stride + 4 * channel], &previous[channel], 4);
      }
    }
    elements = elements.subspan(count * stride);
  }
  return bytes.finished();
}

void undo_meshopt_color_filter(std::span<char> elements, std::size_t stride) {
  if (stride == 4) {
    ycocg_to_rgb<std::uint8_t>(elements);
  } else {
    ycocg_to_rgb<std::uint16_t>(elements);
  }
}

}  // namespace rayster::gltf
