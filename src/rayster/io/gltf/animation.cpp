#include "rayster/io/gltf/animation.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <glm/gtc/quaternion.hpp>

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

  Moment among(int accessor, const Accessor& times) {
    if (!found_.contains(accessor)) found_[accessor] = moment_at(times, time_);
    return found_[accessor];
  }

 private:
  double time_;
  std::map<int, Moment> found_;
};

// A sampler's values at one time. Each key has `values_a_key` of them: one for each morph target.
class Curve {
 public:
  Curve(const Document& document, const tinygltf::AnimationSampler& sampler, Moments& moments,
        const std::string& use, int width, std::size_t values_a_key)
      : values_(document, sampler.output),
        cubic_(sampler.interpolation == "CUBICSPLINE"),
        spherical_(use == "rotation"),
        values_a_key_(values_a_key) {
    const Accessor times(document, sampler.input);
    values_.require_width(use, width, width)
        .require_count(use, times.count() * values_a_key * (cubic_ ? 3 : 1));
    moment_ = moments.among(sampler.input, times);
    if (sampler.interpolation == "STEP") moment_.fraction = 0;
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

std::size_t morph_targets_of(const tinygltf::Model& model, const tinygltf::Node& node) {
  std::size_t count = 0;
  if (node.mesh < 0) return count;
  for (const tinygltf::Primitive& primitive : model.meshes[node.mesh].primitives) {
    count = std::max(count, primitive.targets.size());
  }
  return count;
}

void play(const Document& document, const tinygltf::AnimationChannel& channel,
          const tinygltf::AnimationSampler& sampler, Moments& moments, NodePose& pose) {
  const std::string& path = channel.target_path;
  const auto curve = [&](int width, std::size_t values_a_key) {
    return Curve(document, sampler, moments, path, width, values_a_key);
  };
  if (path == "translation") pose.translation = curve(3, 1).value();
  if (path == "rotation") pose.rotation = curve(4, 1).value();
  if (path == "scale") pose.scale = curve(3, 1).value();
  if (path != "weights") return;
  const std::size_t count =
      morph_targets_of(document.model, document.model.nodes[channel.target_node]);
  if (count == 0) return;
  const Curve weights = curve(1, count);
  pose.morph_weights.resize(count);
  for (std::size_t i = 0; i < count; ++i) pose.morph_weights[i] = weights.value(i).x;
}

}  // namespace

void animate(const Document& document, double time, std::vector<NodePose>& poses) {
  Moments moments(time);
  std::set<std::pair<int, std::string>> moved;
  for (const tinygltf::Animation& animation : document.model.animations) {
    const auto is_taken = [&](const tinygltf::AnimationChannel& channel) {
      return moved.contains({channel.target_node, channel.target_path});
    };
    if (std::ranges::any_of(animation.channels, is_taken)) continue;
    for (const tinygltf::AnimationChannel& channel : animation.channels) {
      if (channel.target_node < 0) continue;
      moved.emplace(channel.target_node, channel.target_path);
      play(document, channel, animation.samplers[channel.sampler], moments,
           poses[channel.target_node]);
    }
  }
}

}  // namespace rayster::gltf
