#pragma once

#include "viewer/input/lenses.hpp"

namespace rayster::viewer {

/// A camera and the pivot that it turns about. It starts as an exact copy of the camera that it is
/// given, and keeps that lens, calibration included, until a change needs another kind.
///
/// Motions are in pixels of the picture, with y down, as a mouse reports them.
class Navigator {
 public:
  /// `camera` must have an image size. `bounds` is the scene's.
  Navigator(const SceneCamera& camera, const Box& bounds);

  /// Its image size is the picture's.
  const SceneCamera& camera() const { return camera_; }
  glm::ivec2 size() const { return size_; }
  const glm::dvec3& pivot() const { return pivot_; }
  /// Whether it is no longer the camera that it was given.
  bool moved() const { return moved_; }
  /// Vertical, in radians. For an orthographic camera, the one that perspective would bring back.
  double field_of_view() const;

  /// The picture fills `room`, or as much of it as a lens with a shape of its own can.
  void fit(glm::ivec2 room);
  void set_bounds(const Box& bounds);

  /// The scene turns on a turntable, following the mouse.
  void orbit(glm::dvec2 motion);
  /// The camera turns where it stands, towards the mouse.
  void look_around(glm::dvec2 motion);
  /// What lies at the pivot's depth stays under the mouse.
  void pan(glm::dvec2 motion);
  /// What lies at the pivot's depth grows by `factor`, about the pivot.
  void zoom(double factor);
  /// `direction` is in view space. The speed suits the distance of the pivot.
  void fly(glm::dvec3 direction, double seconds);
  /// Shows the whole scene from the present direction.
  void frame();
  /// Nothing moves, but a lens with an aperture focuses there.
  void set_pivot(const glm::dvec3& point);

  /// Between perspective and orthographic. What lies at the pivot's depth stays where it is.
  void switch_projection();
  void set_field_of_view(double radians);
  /// Each plane gives way to the other, and to what the projection allows.
  void set_planes(Planes planes);

 private:
  Camera pinhole() const;
  double pivot_depth() const;
  double picture_height_at(double depth) const;
  void center_lens();
  void turn(glm::dvec2 angles, glm::dvec3 center);
  void move_by(const glm::dvec3& offset);
  void note_change();

  SceneCamera camera_;
  glm::ivec2 shape_, room_, size_;
  Box bounds_;
  double radius_ = 1;  // of the bounds
  glm::dvec3 pivot_{0}, up_;
  Perspective perspective_;  // what an orthographic camera goes back to
  double chosen_near_;       // zooming in may bring the near plane closer for a while
  bool far_follows_scene_ = false;
  bool moved_ = false;
};

}  // namespace rayster::viewer
