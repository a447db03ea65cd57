#include "ui/analyze/spectrogram_renderer.h"

#include <epoxy/gl.h>

#include <array>
#include <stdexcept>
#include <string>

#include "plot/embedded.h"
#include "ui/frame_wishes.h"

namespace twiddle::ui {
namespace {

constexpr size_t kRingColumns = SpectrogramHistory::kCapacity;
constexpr size_t kColumnsPerUpload = 64;

void attach_shader(GLuint program, GLenum kind, std::string_view source) {
  const GLuint shader = glCreateShader(kind);
  const char* text = source.data();
  const auto length = static_cast<GLint>(source.size());
  glShaderSource(shader, 1, &text, &length);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

GLuint link_program() {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, embedded::spectrogram_vertex_shader());
  attach_shader(program, GL_FRAGMENT_SHADER, embedded::spectrogram_fragment_shader());
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_TRUE) return program;
  std::array<char, 256> log{};
  glGetProgramInfoLog(program, log.size(), nullptr, log.data());
  throw std::runtime_error("the graphics driver refuses the spectrogram's shader (" +
                           std::string(log.data()) + "). Update it, or start with LIBGL_ALWAYS_SOFTWARE=1.");
}

GLuint make_texture(GLint vertical_wrap) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, vertical_wrap);
  return texture;
}

double stored_share(double level_db) {
  return (level_db - SpectrogramHistory::kLowestDb) /
         (SpectrogramHistory::kHighestDb - SpectrogramHistory::kLowestDb);
}

}  // namespace

SpectrogramRenderer::SpectrogramRenderer(const SpectrogramHistory& history)
    : history_(history), staging_(kColumnsPerUpload) {}

SpectrogramRenderer::~SpectrogramRenderer() {
  if (program_ == 0) return;
  glDeleteProgram(program_);
  glDeleteVertexArrays(1, &vertex_array_);
  glDeleteTextures(1, &levels_texture_);
  glDeleteTextures(1, &palette_texture_);
}

void SpectrogramRenderer::draw(const Scene& scene) {
  scene_ = scene;
  if (ImGui::GetFrameCount() == 1) return;  // The first picture does not wait for the shaders to compile.
  if (rendered_scene_ != scene) wish_for_redraw();
  canvas().AddCallback(
      [](const ImDrawList*, const ImDrawCmd* command) {
        static_cast<SpectrogramRenderer*>(command->UserCallbackData)->render();
      },
      this);
  canvas().AddCallback(ImDrawCallback_ResetRenderState, nullptr);  // NOLINT(performance-no-int-to-ptr)
}

void SpectrogramRenderer::upload_new_columns() {
  const uint64_t column_count = history_.extent().column_count;
  uploaded_columns_ =
      std::max(uploaded_columns_, column_count - std::min<uint64_t>(column_count, kRingColumns));
  while (uploaded_columns_ < column_count) {
    const size_t row = uploaded_columns_ % kRingColumns;
    const size_t count =
        std::min<uint64_t>({column_count - uploaded_columns_, kRingColumns - row, staging_.size()});
    history_.copy(uploaded_columns_, std::span(staging_).first(count));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, row, SpectrogramRows::kCount, count, GL_RED, GL_UNSIGNED_SHORT,
                    staging_.data());
    uploaded_columns_ += count;
  }
}

void SpectrogramRenderer::upload_palette() {
  if (uploaded_colours_ == scene_.colours) return;
  uploaded_colours_ = scene_.colours;
  const Palette palette = make_palette(scene_.colours);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, palette.size(), 1, 0, GL_RGB, GL_UNSIGNED_BYTE, palette.data());
}

void SpectrogramRenderer::render() {
  rendered_scene_ = scene_;
  if (program_ == 0) {
    program_ = link_program();
    glGenVertexArrays(1, &vertex_array_);
    palette_texture_ = make_texture(GL_CLAMP_TO_EDGE);
    levels_texture_ = make_texture(GL_REPEAT);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R16, SpectrogramRows::kCount, kRingColumns, 0, GL_RED,
                 GL_UNSIGNED_SHORT, nullptr);
  }
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_2D, palette_texture_);
  upload_palette();
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, levels_texture_);
  upload_new_columns();

  const ImGuiIO& io = ImGui::GetIO();
  const ImVec2 ratio = io.DisplayFramebufferScale;
  const ImVec2 size{scene_.area.width() * ratio.x, scene_.area.height() * ratio.y};
  glViewport(scene_.area.left * ratio.x, (io.DisplaySize.y - scene_.area.bottom) * ratio.y, size.x, size.y);
  glDisable(GL_SCISSOR_TEST);
  glDisable(GL_BLEND);

  // Counted from the start of this lap of the ring, a float still resolves a column after weeks.
  const auto lap_start = static_cast<double>(uploaded_columns_ - uploaded_columns_ % kRingColumns);
  const double oldest = uploaded_columns_ - std::min<uint64_t>(uploaded_columns_, kRingColumns);
  glUseProgram(program_);
  const auto set_pair = [&](const char* name, double first, double second) {
    glUniform2f(glGetUniformLocation(program_, name), static_cast<float>(first), static_cast<float>(second));
  };
  set_pair("column_range", scene_.left_column - lap_start, scene_.right_column - lap_start);
  set_pair("written_columns", oldest - lap_start, uploaded_columns_ - lap_start);
  set_pair("frequency_range", scene_.frequencies.low, scene_.frequencies.high);
  set_pair("row_scale", SpectrogramRows::kLowestHz, SpectrogramRows::kPerOctave);
  set_pair("level_range", stored_share(scene_.levels_db.low), stored_share(scene_.levels_db.high));
  set_pair("size_pixels", size.x, size.y);
  glUniform1i(glGetUniformLocation(program_, "logarithmic"), scene_.frequencies.logarithmic ? 1 : 0);
  glUniform1i(glGetUniformLocation(program_, "levels"), 0);
  glUniform1i(glGetUniformLocation(program_, "palette"), 1);
  glBindVertexArray(vertex_array_);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

}  // namespace twiddle::ui
