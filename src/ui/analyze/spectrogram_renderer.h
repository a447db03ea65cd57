#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/spectrogram_history.h"
#include "plot/axis.h"
#include "plot/colour_map.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Draws the history with the shaders in shaders/, from a ring texture that gets only the new columns.
/// It touches OpenGL only while a frame is rendered, which throws if the driver refuses the shaders.
/// It must end before the window does.
class SpectrogramRenderer {
public:
  struct Scene {
    Rect area;
    double left_column = 0;
    double right_column = 0;
    Axis frequencies;
    Axis levels_db;
    ColourMap colours = ColourMap::kEmber;
    bool operator==(const Scene&) const = default;
  };

  explicit SpectrogramRenderer(const SpectrogramHistory& history);
  SpectrogramRenderer(const SpectrogramRenderer&) = delete;
  SpectrogramRenderer& operator=(const SpectrogramRenderer&) = delete;
  ~SpectrogramRenderer();

  /// Puts the picture into this frame's draw list; once a frame.
  void draw(const Scene& scene);

private:
  void upload_new_columns();
  void upload_palette();
  void render();

  const SpectrogramHistory& history_;
  Scene scene_;
  std::optional<Scene> rendered_scene_;
  unsigned program_ = 0;
  unsigned vertex_array_ = 0;
  unsigned levels_texture_ = 0;
  unsigned palette_texture_ = 0;
  uint64_t uploaded_columns_ = 0;
  std::optional<ColourMap> uploaded_colours_;
  std::vector<SpectrogramHistory::StoredColumn> staging_;
};

}  // namespace twiddle::ui
