// Holds a caller's values to what a file's are held to. Each throws InputError, naming the member.
#pragma once

#include <span>

#include <rayster/light.hpp>
#include <rayster/material.hpp>
#include <rayster/settings.hpp>

namespace rayster {

/// `images` are those that its textures may name.
void validate_material(const Material& material, std::span<const Image<Rgba8>> images);
void validate_light(const Light& light);
void validate_environment(const Environment& environment);
void validate_placement(const glm::dmat4& world_from_object);
void validate_settings(const RenderSettings& settings);

}  // namespace rayster
