#include "rayster/io/cameras/camera_reader.hpp"

#include <algorithm>
#include <span>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"

namespace rayster {

namespace {

// A scan may lose thousands. The rest share one warning.
constexpr std::size_t lost_frames_warned_of = 10;

// "3, 7 to 9"
std::string runs_of(std::span<const std::size_t> numbers) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    runs.push_back(first == last ? std::to_string(numbers[first])
                                 : fmt::format("{} to {}", numbers[first], numbers[last]));
  }
  return fmt::format("{}", fmt::join(runs, ", "));
}

}  // namespace

std::size_t CameraReader::next_frame() const {
  const std::size_t count = file.cameras.size() + file.lost.size();
  const std::size_t after_last =
      file.cameras.empty() ? 0 : frame_number(file.cameras, file.cameras.size() - 1) + 1;
  const std::size_t next =
      std::max({count, after_last, file.lost.empty() ? 0 : file.lost.back() + 1});
  if (next >= limits::cameras) {
    throw input_error("{}: a file holds at most {} cameras", path.string(), limits::cameras);
  }
  return next;
}

void CameraReader::add(SceneCamera camera) {
  const std::size_t next = next_frame(), frame = camera.frame.value_or(next);
  if (frame < next) throw CameraError(fmt::format("its frame must be {} or more", next));
  camera.frame = frame == file.cameras.size() ? std::nullopt : std::optional(frame);
  settle_camera(camera);
  file.cameras.push_back(std::move(camera));
}

void CameraReader::lose(const std::string& place) {
  file.lost.push_back(next_frame());
  if (file.lost.size() > lost_frames_warned_of) return;
  context.warn(
      fmt::format("{}: the pose is not finite, so frame {} is skipped", place, file.lost.back()));
}

void CameraReader::add_frame(const Json& place, const Json::Names& keys,
                             const std::function<SceneCamera()>& read) {
  for (const std::string_view key : keys) {
    if (const auto pose = place.find(std::string(key)); pose && pose->holds_null()) {
      return lose(place.where());
    }
  }
  try {
    add(read());
  } catch (const CameraError& error) {
    place.fail(error.what());
  }
}

SceneCamera CameraReader::calibrated(Intrinsics lens, std::optional<glm::ivec2> size) {
  if (!size) size = options.size;
  file.has_size &= size.has_value();
  lens.width = size.value_or(glm::ivec2(1)).x;
  lens.height = size.value_or(glm::ivec2(1)).y;
  lens.z_near = unsaid_near;
  return {.pose = pose_from_world_from_view(glm::dmat4(1), Axes::opencv),
          .lens = lens,
          .plane_from_scene = true};
}

CameraFile CameraReader::finish() {
  if (file.cameras.empty()) {
    throw input_error("{}: {}", path.string(),
                      file.lost.empty() ? "it holds no camera" : "none of its poses is finite");
  }
  if (file.lost.size() > lost_frames_warned_of) {
    context.warn(fmt::format("{}: these frames are skipped likewise: {}", path.string(),
                             runs_of(std::span(file.lost).subspan(lost_frames_warned_of))));
  }
  return std::move(file);
}

}  // namespace rayster
