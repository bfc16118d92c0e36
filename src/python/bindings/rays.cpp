#include <rayster/renderer.hpp>

#include "python/bindings/bindings.hpp"

namespace rayster::python {
namespace {

// One row of floats or doubles for each ray, with any strides: 0 repeats a row.
class Rows {
 public:
  Rows(const py::buffer& buffer, py::ssize_t columns)
      : held_(buffer), doubles_(held_.holds<double>()) {
    const py::buffer_info& info = held_.info();
    if (info.ndim != 2 || info.shape[1] != columns || !(doubles_ || held_.holds<float>())) {
      throw py::type_error("rows of floats were expected");
    }
  }

  py::ssize_t count() const { return held_.info().shape[0]; }

  double at(py::ssize_t row, int column) const {
    const py::buffer_info& info = held_.info();
    const char* place =
        static_cast<const char*>(info.ptr) + row * info.strides[0] + column * info.strides[1];
    return doubles_ ? *reinterpret_cast<const double*>(place)
                    : *reinterpret_cast<const float*>(place);
  }

  glm::dvec3 point(py::ssize_t row) const { return {at(row, 0), at(row, 1), at(row, 2)}; }

 private:
  Borrowed held_;
  bool doubles_;
};

class RayArrays {
 public:
  explicit RayArrays(const std::array<py::buffer, 4>& arrays)
      : origins_(arrays[0], 3),
        directions_(arrays[1], 3),
        t_min_(arrays[2], 1),
        t_max_(arrays[3], 1) {
    if (directions_.count() != count() || t_min_.count() != count() || t_max_.count() != count()) {
      throw py::type_error("as many of each were expected");
    }
  }

  py::ssize_t count() const { return origins_.count(); }

  // In pieces, so that the rays are never all held a second time.
  void for_each_piece(
      Call& call, const std::function<void(std::span<const Ray>, const Progress&)>& cast) const {
    constexpr py::ssize_t piece = 1 << 18;
    std::vector<Ray> rays;
    rays.reserve(std::min(piece, count()));
    py::ssize_t first = 0;
    do {  // even no rays meet the error of a forked process
      rays.clear();
      for (py::ssize_t i = first; i < std::min(first + piece, count()); ++i) {
        rays.push_back({origins_.point(i), directions_.point(i), t_min_.at(i, 0), t_max_.at(i, 0)});
      }
      cast(rays, [&](double done) {
        return call.progress()((first + done * rays.size()) / std::max<py::ssize_t>(count(), 1));
      });
    } while ((first += piece) < count());
  }

 private:
  Rows origins_, directions_, t_min_, t_max_;
};

std::map<std::string, Array> cast_rays(Renderer& renderer, Call& call, const Scene& scene,
                                       const std::array<py::buffer, 4>& arrays) {
  const RayArrays rays(arrays);
  return without_gil([&] {
    std::vector<double> t(rays.count());
    std::vector<ObjectId> ids(rays.count());
    std::vector<std::int32_t> triangles(rays.count());
    std::vector<glm::vec2> barycentrics(rays.count());
    std::vector<glm::vec3> normals(rays.count());
    std::size_t i = 0;
    rays.for_each_piece(call, [&](std::span<const Ray> piece, const Progress& progress) {
      for (const Hit& hit : renderer.cast_rays(scene, piece, progress)) {
        t[i] = hit.t;
        ids[i] = hit.id;
        triangles[i] = hit.triangle;
        barycentrics[i] = hit.barycentric;
        normals[i++] = hit.normal;
      }
    });
    return std::map<std::string, Array>{{"t", to_array(std::move(t))},
                                        {"id", to_array(std::move(ids))},
                                        {"triangle", to_array(std::move(triangles))},
                                        {"barycentric", to_array(std::move(barycentrics))},
                                        {"normal", to_array(std::move(normals))}};
  });
}

Array occluded(Renderer& renderer, Call& call, const Scene& scene,
               const std::array<py::buffer, 4>& arrays) {
  const RayArrays rays(arrays);
  return without_gil([&] {
    std::vector<std::uint8_t> all;
    all.reserve(rays.count());
    rays.for_each_piece(call, [&](std::span<const Ray> piece, const Progress& progress) {
      const std::vector<std::uint8_t> blocked = renderer.occluded(scene, piece, progress);
      all.insert(all.end(), blocked.begin(), blocked.end());
    });
    return to_array(std::move(all));
  });
}

}  // namespace

void bind_rays(py::module_& module) {
  module.def("cast_rays", &cast_rays);
  module.def("occluded", &occluded);
}

}  // namespace rayster::python
