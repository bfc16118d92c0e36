#pragma once

#include "rayster/scene/mesh.hpp"

namespace rayster {

/// Each fits the unit cube about the origin, with Y as its axis. The plane faces +Y.
enum class Shape { plane, box, sphere, cylinder, cone, torus };

/// Every triangle gets `material`. All shapes but the plane are closed.
Mesh make_shape(Shape shape, std::uint32_t material);

}  // namespace rayster
