#include "rayster/io/gltf/animation.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "rayster/io/gltf/file/accessor.hpp"

namespace rayster::gltf {

namespace {

// A time, as a place between two keys.
struct Moment {
  std::size_t before = 0, after = 0;
  double fraction = 0;
  double duration = 0;
};

Moment moment_at(const Accessor& times, double time) {
  if (times.require_width("a key's time", 1, 1).count() == 0)
    times.fail("an animation needs a key");
  time = static_cast<float>(time);  // as the keys are, or 0.1 would come before the key at 0.1
  Moment moment;
  for (std::size_t key = 0; key < times.count(); ++key) {
    if (key > 0 && times.at(key).x < times.at(key - 1).x) times.fail("key times must increase");
    if (times.at(key).x > time) continue;
    moment.before = key;
    moment.after = std::min(key + 1, times.count() - 1);
  }
  const double start = times.at(moment.before).x;
  moment.duration = times.at(moment.after).x - start;
  if (moment.duration > 0) moment.fraction = (time - start) / moment.duration;
  return moment;
}

glm::dvec4 spherical_mix(const glm::dvec4& from, const glm::dvec4& to, double fraction) {
  const auto unit = [](const glm::dvec4& q) {
    return glm::normalize(glm::dquat(q.w, q.x, q.y, q.z));
  };
  const glm::dquat q = glm::slerp(unit(from), unit(to), fraction);
  return {q.x, q.y, q.z, q.w};
}

// One time, among each list of keys. Many channels share a list.
class Moments {
 public:
  explicit Moments(double time) : time_(time) {}

  Moment among(Index accessor, const Accessor& times) {
    if (!found_.contains(accessor)) found_[accessor] = moment_at(times, time_);
    return found_[accessor];
  }

 private:
  double time_;
  std::map<Index, Moment> found_;
};

// A sampler's values at one time. Each key has `values_a_key` of them: one for each morph target.
class Curve {
 public:
  Curve(const Document& document, const Channel& channel, Moments& moments, std::string_view use,
        int width, std::size_t values_a_key = 1)
      : values_(document, channel.values),
        cubic_(channel.interpolation == Interpolation::cubic_spline),
        spherical_(use == "rotation" && width == 4),
        values_a_key_(values_a_key) {
    const Accessor times(document, channel.times);
    values_.require_width(use, width, width)
        .require_count(use, times.count() * values_a_key * (cubic_ ? 3 : 1));
    moment_ = moments.among(channel.times, times);
    if (channel.interpolation == Interpolation::step) moment_.fraction = 0;
  }

  glm::dvec4 value(std::size_t i = 0) const {
    const auto stored = [&](std::size_t row) { return values_.at(row * values_a_key_ + i); };
    const auto [before, after, t, duration] = moment_;
    if (!cubic_) {
      return spherical_ ? spherical_mix(stored(before), stored(after), t)
                        : glm::mix(stored(before), stored(after), t);
    }
    // Hermite's spline. A key is three rows: the tangent in, the value and the tangent out.
    const glm::dvec4 tangents = (1 - t) * stored(3 * before + 2) - t * stored(3 * after);
    return glm::mix(stored(3 * before + 1), stored(3 * after + 1), t * t * (3 - 2 * t)) +
           duration * t * (1 - t) * tangents;
  }

 private:
  Accessor values_;
  bool cubic_, spherical_;
  std::size_t values_a_key_;
  Moment moment_;
};

// If `pointer` begins with `list` and an index below `count`, it loses both and the / after them.
std::optional<Index> take_index(std::string_view& pointer, std::string_view list,
                                std::size_t count) {
  if (!pointer.starts_with(list)) return std::nullopt;
  std::string_view rest = pointer.substr(list.size());
  Index index = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), index);
  rest.remove_prefix(end - rest.data());
  if (error != std::errc() || index >= count || (!rest.empty() && rest[0] != '/'))
    return std::nullopt;
  pointer = rest.substr(rest.empty() ? 0 : 1);
  return index;
}

std::size_t morph_targets_of(const StoredMesh& mesh) {
  std::size_t count = 0;
  for (const StoredPrimitive& primitive : mesh.primitives) {
    count = std::max(count, primitive.targets.size());
  }
  return count;
}

class Player {
 public:
  Player(Document& document, double time) : document_(document), moments_(time) {}

  void play(const Channel& channel) {
    std::string_view path = channel.pointer;
    if (const auto node = take_index(path, "/nodes/", document_.nodes.size())) {
      play_node(channel, path, document_.nodes[*node]);
    } else if (const auto mesh = take_index(path, "/meshes/", document_.meshes.size())) {
      StoredMesh& morphed = document_.meshes[*mesh];
      play_weights(channel, path, morphed, morphed.morph_weights);
    } else {
      document_.repairs.attempt([&] { play_property(channel); });
    }
  }

 private:
  void play_node(const Channel& channel, std::string_view path, Node& node) {
    const auto value = [&](int width) {
      return Curve(document_, channel, moments_, path, width).value();
    };
    if (path == "translation") node.trs.translation = value(3);
    if (path == "rotation") node.trs.rotation = value(4);
    if (path == "scale") node.trs.scale = value(3);
    if (path == "extensions/KHR_node_visibility/visible") node.visible = value(1).x != 0;
    if (node.mesh) play_weights(channel, path, document_.meshes[*node.mesh], node.morph_weights);
  }

  // A channel moves all of them, or one.
  void play_weights(const Channel& channel, std::string_view path, const StoredMesh& mesh,
                    std::vector<double>& weights) {
    if (!path.starts_with("weights")) return;
    const std::size_t count = morph_targets_of(mesh);
    if (path == "weights" && count > 0) {
      const Curve curve(document_, channel, moments_, path, 1, count);
      weights.resize(count);
      for (std::size_t i = 0; i < count; ++i) weights[i] = curve.value(i).x;
    } else if (const auto one = take_index(path, "weights/", count)) {
      if (weights.empty()) weights = mesh.morph_weights;
      weights.resize(count);
      weights[*one] = Curve(document_, channel, moments_, "a weight", 1).value().x;
    }
  }

  // Whoever reads the property knows how many numbers it has.
  void play_property(const Channel& channel) {
    const int width = std::min(document_.accessors[channel.values].width, 4);
    const glm::dvec4 value = Curve(document_, channel, moments_, channel.pointer, width).value();
    document_.animated[channel.pointer].assign(glm::value_ptr(value),
                                               glm::value_ptr(value) + width);
  }

  Document& document_;
  Moments moments_;
};

}  // namespace

void animate(Document& document, double time) {
  Player player(document, time);
  std::set<std::string_view> moved;
  for (const std::vector<Channel>& channels : document.animations) {
    const auto is_taken = [&](const Channel& channel) { return moved.contains(channel.pointer); };
    if (std::ranges::any_of(channels, is_taken)) continue;
    for (const Channel& channel : channels) {
      moved.insert(channel.pointer);
      player.play(channel);
    }
  }
}

}  // namespace rayster::gltf
