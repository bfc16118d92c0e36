#include "rayster/io/gzip.hpp"

#include <algorithm>
#include <new>
#include <span>
#include <vector>

#include <zlib.h>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

// Decompresses one member after another. Zeros may follow the last, as tape archives pad it.
class GzipStream {
 public:
  GzipStream(std::string_view bytes, const std::string& name) : left_(bytes), name_(name) {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  GzipStream(const GzipStream&) = delete;
  GzipStream& operator=(const GzipStream&) = delete;
  ~GzipStream() { inflateEnd(&stream_); }

  bool ended() const { return ended_; }

  // Returns how many bytes it put into `room`.
  std::size_t read(std::span<char> room) {
    constexpr std::size_t most_at_once = 1U << 30;  // zlib counts in 32 bits
    const auto given = static_cast<uInt>(std::min(left_.size(), most_at_once));
    const auto wanted = static_cast<uInt>(std::min(room.size(), most_at_once));
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(left_.data()));
    stream_.avail_in = given;
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = wanted;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    left_.remove_prefix(given - stream_.avail_in);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_BUF_ERROR) throw input_error("{}: the gzip stream is cut short", name_);
    if (status == Z_STREAM_END) {
      ended_ = !is_gzip(left_);
      inflateReset(&stream_);
    } else if (status != Z_OK) {
      throw input_error("{}: a damaged gzip stream ({})", name_,
                        stream_.msg != nullptr ? stream_.msg : "it cannot be decoded");
    }
    return wanted - stream_.avail_out;
  }

 private:
  z_stream stream_{};
  std::string_view left_;
  const std::string& name_;
  bool ended_ = false;
};

}  // namespace

bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1f\x8b");
}

std::string gunzip(std::string_view bytes, const std::string& name) {
  const std::size_t most = most_expanded_bytes(bytes.size());
  std::string contents;
  std::vector<char> piece(1 << 18);
  for (GzipStream stream(bytes, name); !stream.ended();) {
    const std::size_t count = stream.read(piece);
    if (contents.size() + count > most) {
      throw input_error("{}: its {} bytes expand to over {}; decompress it first if it is sound",
                        name, bytes.size(), most);
    }
    contents.append(piece.data(), count);
  }
  return contents;
}

std::size_t most_expanded_bytes(std::size_t compressed) {
  return std::min((std::size_t{32} << 20) + 100 * compressed, std::size_t{4} << 30);
}

Path without_gz(const Path& path) {
  return ending_of(path) == ".gz" ? Path(path).replace_extension() : path;
}

}  // namespace rayster
