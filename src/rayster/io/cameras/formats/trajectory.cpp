#include "rayster/io/cameras/formats/trajectory.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "rayster/io/cameras/matrix_json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// The lines of a file that hold numbers, one after the other.
class NumberLines {
 public:
  NumberLines(const Path& path, ImportContext& context)
      : file_(path.string()), text_(decode_text(context.read(path), file_)), rest_(text_) {
    advance();
  }
  NumberLines(const NumberLines&) = delete;
  NumberLines& operator=(const NumberLines&) = delete;
  ~NumberLines() = default;

  bool at_end() const { return words_.empty(); }
  std::size_t count() const { return words_.size(); }
  std::string first_word() const { return std::string(words_.at(0).substr(0, 64)); }
  /// The last comment before this line.
  std::string_view comment() const { return comment_; }
  std::string place() const { return fmt::format("{}: line {}", file_, line_); }

  /// Adds the line's numbers, which must be `expected`, and moves on.
  void take(std::size_t expected, std::vector<double>& numbers) {
    if (at_end()) throw input_error("{}: the file ends before its matrix does", place());
    for (const std::string_view word : words_) {
      const std::optional<double> number = parse_number(word);
      if (!number && !spells_non_finite(word)) {
        throw input_error("{}: expected a number, not \"{:.40}\"", place(), word);
      }
      numbers.push_back(number.value_or(NAN));
    }
    if (count() != expected) {
      throw input_error("{}: expected {} numbers, not {}", place(), expected, count());
    }
    advance();
  }

 private:
  void advance() {
    for (words_.clear(); words_.empty() && !rest_.empty(); ++line_) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      if (line_ == 0 && is_trajectory_header(line)) {
        comment_ = line;
        continue;
      }
      const std::size_t hash = line.find('#');
      // Old Windows programs print 1.#INF.
      const bool commented = hash != std::string_view::npos && (hash == 0 || line[hash - 1] != '.');
      if (commented) comment_ = line.substr(hash);
      words_ = split_words(commented ? line.substr(0, hash) : line, " \t,;");
    }
  }

  std::string file_, text_;
  std::string_view rest_, comment_;
  std::vector<std::string_view> words_;
  std::size_t line_ = 0;
};

// A time, a position and a quaternion with w last.
glm::dmat4 tum_matrix(std::span<const double> n) {
  const glm::dquat rotation(n[7], n[4], n[5], n[6]);
  if (std::abs(glm::length(rotation) - 1) > 0.01) {
    throw CameraError(
        "the last four numbers are no unit quaternion; expected time, x, y, z, qx, qy, qz, qw");
  }
  return rigid_matrix(rotation, {n[1], n[2], n[3]});
}

void add_posed(SceneCamera camera, std::span<const double> numbers, const std::string& place,
               CameraReader& reader) {
  if (std::ranges::any_of(numbers, [](double n) { return std::isnan(n); }))
    return reader.lose(place);
  try {
    camera.pose = pose_from_world_from_view(
        numbers.size() == 8 ? tum_matrix(numbers) : matrix_from_rows(numbers), Axes::opencv);
    reader.add(std::move(camera));
  } catch (const CameraError& error) {
    throw input_error("{}: {}", place, error.what());
  }
}

// The whole of a file: three or four rows, or all on one line.
std::vector<double> single_matrix(NumberLines& lines) {
  std::vector<double> numbers;
  if (lines.count() == 12 || lines.count() == 16) lines.take(lines.count(), numbers);
  while (numbers.size() < 12 || (numbers.size() < 16 && !lines.at_end())) lines.take(4, numbers);
  if (!lines.at_end()) throw input_error("{}: there is more than one matrix", lines.place());
  return numbers;
}

std::vector<std::string> pose_file_names(const Path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (name[0] != '.' && ending_of(name) == ".txt") names.push_back(name);
  }
  // 7-Scenes marks them, since its folders hold everything about a frame.
  const auto unmarked = [](const std::string& name) { return !name.ends_with(".pose.txt"); };
  if (!std::ranges::all_of(names, unmarked)) std::erase_if(names, unmarked);
  // People keep the lens beside the poses.
  std::erase_if(names, [](const std::string& name) {
    return lower_case(name).find("intrinsic") != std::string::npos;
  });
  std::ranges::sort(names, naturally_before);
  return names;
}

void read_pose_folder(SceneCamera camera, CameraReader& reader) {
  reader.file.format = "a folder of poses";
  const std::vector<std::string> names = pose_file_names(reader.path);
  if (names.empty()) throw input_error("{}: the folder holds no .txt file", reader.path.string());
  for (const std::string& name : names) {
    NumberLines lines(reader.path / name, reader.context);
    camera.name = name.substr(0, name.size() - (name.ends_with(".pose.txt") ? 9 : 4));
    add_posed(camera, single_matrix(lines), (reader.path / name).string(), reader);
  }
}

// By the count of numbers on its first line.
const char* trajectory_format(const NumberLines& lines) {
  const std::string header = lower_case(lines.comment());
  if ((header.find("qw") < header.find("qx") || header.find("q_rs_w") != std::string::npos) &&
      (lines.count() == 8 || lines.count() == 17)) {
    throw input_error("{}: the header has qw first, and TUM's lines have it last", lines.place());
  }
  switch (lines.count()) {
    case 3:
      return "Redwood trajectory";
    case 4:
      return "4 x 4 matrices";
    case 8:
      return "TUM trajectory";
    case 12:
      return "KITTI trajectory";
    case 16:
      return "Replica trajectory";
    case 13:
    case 17:
      return "numbered matrices";
    default:
      throw input_error(
          "{}: a trajectory's line has 8 numbers (TUM), 12 (KITTI), 16 (Replica), 13 or 17 (with "
          "a time first), or 3 or 4 (Redwood and matrices), not {}",
          lines.place(), lines.count());
  }
}

void read_pose_lines(SceneCamera camera, CameraReader& reader) {
  NumberLines lines(reader.path, reader.context);
  if (lines.at_end()) throw input_error("{}: the file holds no pose", reader.path.string());
  reader.file.format = trajectory_format(lines);
  const std::size_t count = lines.count();
  for (bool first = true; !lines.at_end(); first = false) {
    const std::string place = lines.place();
    std::vector<double> numbers, redwood_ids;
    const bool numbered = count == 13 || count == 17;
    if (count == 8 || numbered) camera.name = lines.first_word();
    if (count == 3) lines.take(3, redwood_ids);
    for (int row = 0; row < (count > 4 ? 1 : 4); ++row) {
      if (row == 3 && lines.at_end() && count == 4 && first) break;  // a single 3 x 4 matrix
      lines.take(std::max<std::size_t>(count, 4), numbers);
    }
    if (numbered) numbers.erase(numbers.begin());
    add_posed(camera, numbers, place, reader);
  }
}

}  // namespace

void read_trajectory(const SceneCamera& lens, CameraReader& reader) {
  reader.file.conventions = "camera to world in OpenCV's axes";
  SceneCamera camera = lens;
  camera.name = camera.other_name = "";
  camera.frame.reset();
  camera.original_pose.reset();
  std::error_code ignored;
  const bool folder = std::filesystem::is_directory(reader.path, ignored);
  (folder ? read_pose_folder : read_pose_lines)(camera, reader);
}

bool is_trajectory_header(std::string_view line) {
  if (line.size() > 400 || line.find_first_of("#:{<") != std::string_view::npos ||
      line.starts_with('[') || line.starts_with('/')) {
    return false;
  }
  const std::vector<std::string_view> words = split_words(line, " \t,;");
  return words.size() >= 8 && std::ranges::none_of(words, [](std::string_view word) {
           return parse_number(word) || spells_non_finite(word);
         });
}

bool has_pose_files(const Path& folder) {
  return std::ranges::any_of(pose_file_names(folder), [](const std::string& name) {
    return name.find_first_of("0123456789") != std::string::npos && !name.starts_with("points3D");
  });
}

}  // namespace rayster
