#include "rayster/image/exr.hpp"

#include <ostream>

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"

namespace rayster {

namespace {

using ChannelNames = std::vector<std::string>;

class ExrBytes : public Imf::IStream {
 public:
  ExrBytes(std::string_view bytes, const std::string& name)
      : Imf::IStream(name.c_str()), bytes_(bytes) {}

  bool read(char* target, int count) override {
    if (at_ > bytes_.size() || static_cast<std::size_t>(count) > bytes_.size() - at_) {
      throw Iex::InputExc("The file is cut short.");
    }
    at_ += bytes_.copy(target, count, at_);
    return at_ < bytes_.size();
  }
  std::uint64_t tellg() override { return at_; }
  void seekg(std::uint64_t position) override { at_ = position; }

 private:
  std::string_view bytes_;
  std::uint64_t at_ = 0;
};

class ExrSink : public Imf::OStream {
 public:
  explicit ExrSink(std::ostream& out) : Imf::OStream("output"), out_(out) {}

  void write(const char* bytes, int count) override {
    out_.write(bytes, count);
    at_ += count;
  }
  // Counted here: a stream that has failed answers -1, and OpenEXR's error would hide the cause.
  std::uint64_t tellp() override { return at_; }
  void seekp(std::uint64_t position) override {
    at_ = position;
    out_.seekp(static_cast<std::streamoff>(position));
  }

 private:
  std::ostream& out_;
  std::uint64_t at_ = 0;
};

// `channels` are the floats of a pixel, in order, and every row lies at `row`.
Imf::FrameBuffer one_row_frame(const ChannelNames& channels, const char* row, int left,
                               std::size_t pixel_bytes) {
  Imf::FrameBuffer frame;
  for (const std::string& channel : channels) {
    Imf::Slice slice = Imf::Slice::Make(Imf::FLOAT, row, Imath::V2i(left, 0), 1, 1, pixel_bytes);
    slice.yStride = 0;
    frame.insert(channel, slice);
    row += sizeof(float);
  }
  return frame;
}

// OpenEXR allocates what an attribute says it needs before it reads it. After the magic number and
// the version, each is: name, 0, type, 0, a 32-bit size, and that many bytes.
void require_whole_attributes(std::string_view bytes, const std::string& name) {
  for (std::size_t at = 8; at >= bytes.size() || bytes[at] != '\0';) {
    for (int text = 0; text < 2; ++text) at = std::min(bytes.find('\0', at), bytes.size()) + 1;
    if (at + 4 > bytes.size()) throw input_error("{}: cut short, in the header", name);
    const double size = number_at(&bytes[at], {NumberType::Kind::unsigned_integer, 32}, false);
    at += 4 + static_cast<std::size_t>(size);
  }
}

// Gives what `read` makes of the opened file, and turns OpenEXR's exceptions into ours.
template <typename Read>
auto with_exr_file(std::string_view bytes, const std::string& name, Read read) {
  require_whole_attributes(bytes, name);
  Imf::Header::setMaxImageSize(limits::image_side, limits::image_side);
  Imf::Header::setMaxTileSize(limits::texture_side, limits::texture_side);
  try {
    ExrBytes stream(bytes, name);
    Imf::InputFile file(stream);
    if (!file.isComplete()) throw input_error("{}: some of the pixels are missing", name);
    return read(file);
  } catch (const Iex::BaseExc& error) {
    throw input_error("{}: damaged EXR: {}", name, error.what());
  }
}

ChannelNames channels_of(const Imf::Header& header) {
  ChannelNames names;
  for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
    names.emplace_back(channel.name());
  }
  return names;
}

glm::ivec2 size_of_window(const Imath::Box2i& box, const std::string& name) {
  return checked_size(std::int64_t{box.max.x} - box.min.x + 1,
                      std::int64_t{box.max.y} - box.min.y + 1, name);
}

// `channels` become the floats of a Pixel, in order, and the image holds what `convert` makes of
// it.
template <typename Pixel, typename Convert = std::identity>
auto read_channels(Imf::InputFile& file, const ChannelNames& channels, const std::string& name,
                   const Convert& convert = {}) {
  using Kept = std::decay_t<std::invoke_result_t<Convert, Pixel>>;
  const Imath::Box2i data = file.header().dataWindow(), display = file.header().displayWindow();
  const glm::ivec2 size = size_of_window(display, name);
  const glm::ivec2 stored = size_of_window(data, name);
  // A rendered region may be a small part of its frame, but the rest costs the file nothing.
  if (std::int64_t{size.x} * size.y > (1 << 25) + 16 * std::int64_t{stored.x} * stored.y) {
    throw input_error("{}: {} x {} pixels are too few for a display window of {} x {}", name,
                      stored.x, stored.y, size.x, size.y);
  }
  std::vector<Pixel> row(stored.x);

  file.setFrameBuffer(
      one_row_frame(channels, reinterpret_cast<char*>(row.data()), data.min.x, sizeof(Pixel)));

  // The image grows as the rows come: a header alone claims no memory.
  Image<Kept> image;
  image.size = size;
  const int left = std::max(data.min.x, display.min.x), right = std::min(data.max.x, display.max.x);
  for (int y = display.min.y; y <= display.max.y; ++y) {
    image.pixels.resize(image.pixels.size() + size.x, Kept(0));
    if (y < data.min.y || y > data.max.y || left > right) continue;
    file.readPixels(y);
    const Pixel* first = &row[left - data.min.x];
    std::transform(first, first + (right - left + 1),
                   &image.at(left - display.min.x, y - display.min.y), convert);
  }
  return image;
}

std::string depth_channel(const ChannelNames& names, const std::string& name) {
  const auto has = [&](const char* wanted) { return std::ranges::count(names, wanted) > 0; };
  if (has("Z")) return "Z";
  for (const std::string& channel : names) {  // Blender's, which may follow its "Denoising Depth"
    if (channel.ends_with(".Depth.Z")) return channel;
  }
  for (const std::string& channel : names) {
    const bool says_depth = channel.find("epth") != channel.npos;
    if (says_depth && !channel.ends_with(".A")) return channel;
  }
  if (has("Y")) return "Y";
  if (has("R")) return "R";
  if (names.size() == 1) return names[0];
  throw input_error("{}: expected a channel Z, Y or R, or only one; it has {}", name,
                    fmt::join(names, ", "));
}

// R, G and B outside any layer, else in Blender's picture, else in the first layer with all three,
// else a grey image's one.
ChannelNames color_channels(ChannelNames names, const std::string& name) {
  const auto has = [&](const std::string& wanted) { return std::ranges::count(names, wanted); };
  ChannelNames layers{""};
  for (const char* ending : {"Combined.R", ".R"}) {
    for (const std::string& channel : names) {
      if (channel.ends_with(ending)) layers.push_back(channel.substr(0, channel.size() - 1));
    }
  }
  for (const std::string& layer : layers) {
    ChannelNames rgb{layer + 'R', layer + 'G', layer + 'B'};
    if (std::ranges::all_of(rgb, has)) return rgb;
  }
  std::erase(names, "A");
  if (names.size() != 1) {
    throw input_error("{}: expected the channels R, G and B, or only one; it has {}", name,
                      fmt::join(names, ", "));
  }
  return names;
}

bool loses_bits(Imf::Compression compression, Imf::PixelType type, const std::string& channel) {
  switch (compression) {
    case Imf::PXR24_COMPRESSION:
      return type == Imf::FLOAT;
    case Imf::B44_COMPRESSION:
    case Imf::B44A_COMPRESSION:
      return type == Imf::HALF;
    case Imf::DWAA_COMPRESSION:
    case Imf::DWAB_COMPRESSION:  // only what it takes for colour
      return type != Imf::UINT && std::string_view("RGBY").find(channel.back()) != channel.npos;
    default:
      return false;
  }
}

}  // namespace

void write_exr(std::ostream& out, const Samples& image, std::string_view channel_names) {
  Imf::Header header(image.size.x, image.size.y);
  header.compression() = Imf::ZIP_COMPRESSION;
  ChannelNames channels;
  for (int i = 0; i < image.channels; ++i) {
    header.channels().insert(channels.emplace_back(1, channel_names.at(i)),
                             Imf::Channel(Imf::FLOAT));
  }
  std::vector<char> row(sizeof(float) * image.channels * image.size.x);
  ExrSink sink(out);
  Imf::OutputFile file(sink, header);  // its destructor writes the table of rows
  file.setFrameBuffer(one_row_frame(channels, row.data(), 0, sizeof(float) * image.channels));
  for (int y = 0; y < image.size.y; ++y) {
    image.row(y).copy(row.data(), row.size());
    file.writePixels(1);
  }
}

bool is_exr(std::string_view bytes) {
  return bytes.starts_with("v/1\x01");
}

ScalarImage decode_exr_depth(std::string_view bytes, const std::string& name) {
  return with_exr_file(bytes, name, [&](Imf::InputFile& file) {
    const std::string channel = depth_channel(channels_of(file.header()), name);
    const Imf::PixelType type = file.header().channels()[channel].type;
    const Image<float> floats = read_channels<float>(file, {channel}, name);
    ScalarImage image;
    if (loses_bits(file.header().compression(), type, channel)) {
      image.warning = "its compression is lossy, so it may match only with a `tolerance`";
    }
    image.values.size = floats.size;
    image.values.pixels.assign(floats.pixels.begin(), floats.pixels.end());
    if (type == Imf::HALF) image.type.bits = 16;
    if (type == Imf::UINT) image.type.kind = NumberType::Kind::unsigned_integer;
    return image;
  });
}

Image<glm::vec3> decode_exr_color(std::string_view bytes, const std::string& name) {
  return with_exr_file(bytes, name, [&](Imf::InputFile& file) {
    const ChannelNames names = color_channels(channels_of(file.header()), name);
    if (names.size() == 3) return read_channels<glm::vec3>(file, names, name);
    return read_channels<float>(file, names, name, [](float grey) { return glm::vec3(grey); });
  });
}

glm::ivec2 exr_size(std::string_view bytes, const std::string& name) {
  return with_exr_file(bytes, name, [&](const Imf::InputFile& file) {
    return size_of_window(file.header().displayWindow(), name);
  });
}

Image<Rgba8> decode_exr_rgba8(std::string_view bytes, const std::string& name,
                              const std::function<Rgba8(const glm::vec4&)>& convert) {
  return with_exr_file(bytes, name, [&](Imf::InputFile& file) {
    ChannelNames names = color_channels(channels_of(file.header()), name);
    const bool grey = names.size() == 1;
    const std::string alpha = grey ? "A" : names[0].substr(0, names[0].size() - 1) + 'A';
    const bool has_alpha = file.header().channels().findChannel(alpha) != nullptr;
    if (has_alpha) names.push_back(alpha);
    return read_channels<glm::vec4>(file, names, name, [&](glm::vec4 pixel) {
      if (grey) pixel = {glm::vec3(pixel.x), pixel.y};
      if (!has_alpha) pixel.a = 1;
      // The format's colours are premultiplied.
      return convert({glm::vec3(pixel) / (pixel.a > 0 ? pixel.a : 1), pixel.a});
    });
  });
}

}  // namespace rayster
