#include "cli/batch/batch.hpp"

#include <charconv>
#include <optional>

#include "cli/batch/output_names.hpp"
#include "rayster/base/error.hpp"
#include "rayster/io/cameras/camera_file.hpp"

namespace rayster::cli {

namespace {

std::optional<std::size_t> count_in(std::string_view text) {
  std::uint32_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return count;
}

void parse_frames(std::string_view text, BatchOptions& options) {
  const std::size_t colon = text.find(':');
  const auto first = colon == 0 ? 0 : count_in(text.substr(0, colon));
  std::optional<std::size_t> end = first.value_or(0) + 1;
  if (colon != text.npos) {
    end = colon + 1 == text.size() ? BatchOptions().end : count_in(text.substr(colon + 1));
  }
  if (!first || !end || *first >= *end) {
    throw input_error(
        "--frames: expected A:B with A below B, as in 0:10 for frames 0 to 9, not \"{}\"", text);
  }
  options.first = *first;
  options.end = *end;
}

void parse_shard(std::string_view text, BatchOptions& options) {
  const std::size_t slash = text.find('/');
  const auto shard = count_in(text.substr(0, slash));
  const auto shards = slash == text.npos ? std::nullopt : count_in(text.substr(slash + 1));
  if (!shard || !shards || *shard >= *shards) {
    throw input_error("--shard: expected I/N with I from 0 to N - 1, as in 0/4, not \"{}\"", text);
  }
  options.shard = *shard;
  options.shards = *shards;
}

// The frame of every camera from `first` to before `end`, with all of its files.
std::vector<FramePlan> named_frames(std::size_t first, std::size_t end, const OutputFiles& patterns,
                                    const std::vector<SceneCamera>& cameras) {
  std::vector<FramePlan> frames;
  std::map<std::string, std::size_t> frame_of_file;
  for (std::size_t index = first; index < end; ++index) {
    const std::size_t number = frame_number(cameras, index);
    FramePlan& frame = frames.emplace_back(FramePlan{index});
    for (const auto& [output, pattern] : patterns) {
      const std::size_t last = std::min(end, cameras.size() - (needs_next_frame(output) ? 1 : 0));
      if (index >= last) continue;
      if (last - first > 1 && !has_placeholder(pattern)) {
        throw input_error(
            "{}: there are {} cameras, so the name for {} needs {{frame}} or {{name}}",
            pattern.string(), cameras.size(), flag_of(output));
      }
      const Path& file = frame.files[output] =
          fill_placeholders(pattern, number, cameras[index].name);
      const std::size_t other =
          frame_of_file.emplace(file.lexically_normal(), number).first->second;
      if (other != number) {
        throw input_error(
            "{}: frames {} and {} both have this name; tell them apart with {{frame}}",
            file.string(), other, number);
      }
    }
  }
  return frames;
}

void make_folder_for(const Path& file) {
  std::error_code error;
  if (file.has_parent_path()) std::filesystem::create_directories(file.parent_path(), error);
  if (error) throw system_error("{}: cannot write: {}", file.string(), error.message());
}

}  // namespace

bool BatchOptions::skips(const Path& file) const {
  std::error_code ignored;
  return skip_existing && std::filesystem::is_regular_file(file, ignored);
}

void add_batch_flags(Command& command, BatchOptions& options) {
  command.add_text("--frames", "A:B", "Only the cameras from A to before B, counted from 0",
                   [&](const std::string& text) { parse_frames(text, options); });
  command.add_text("--shard", "I/N", "Only every Nth frame: those whose index modulo N is I",
                   [&](const std::string& text) { parse_shard(text, options); });
  command.add_switch("--skip-existing", "Render only the files that are missing",
                     options.skip_existing);
}

std::vector<FramePlan> plan_frames(const BatchOptions& options, const OutputFiles& patterns,
                                   const std::vector<SceneCamera>& cameras) {
  // A file's lost frames have numbers and no cameras.
  const auto index_of = [&](std::size_t number) {
    std::size_t index = 0;
    while (index < cameras.size() && frame_number(cameras, index) < number) ++index;
    return index;
  };
  if (index_of(options.first) == cameras.size()) {
    throw input_error("--frames: there is no frame {}; the last is {}", options.first,
                      frame_number(cameras, cameras.size() - 1));
  }
  std::vector<FramePlan> frames =
      named_frames(index_of(options.first), index_of(options.end), patterns, cameras);
  for (FramePlan& frame : frames) {
    for (const auto& [output, file] : frame.files) {
      if (has_placeholder(patterns.at(output))) make_folder_for(file);
    }
    if (frame_number(cameras, frame.index) % options.shards != options.shard) frame.files.clear();
    std::erase_if(frame.files, [&](const auto& entry) { return options.skips(entry.second); });
  }
  std::erase_if(frames, [](const FramePlan& frame) { return frame.files.empty(); });
  return frames;
}

}  // namespace rayster::cli
