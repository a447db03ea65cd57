#include <benchmark/benchmark.h>

#include <thread>

#include "formats/presets/built_in_presets.h"
#include "support/fake_backend.h"
#include "ui/screen.h"

namespace twiddle::test {
namespace {

/// Our own share of a frame: all that comes before the driver, which is never called.
void frame(benchmark::State& state, View view) {
  Workspace workspace({.devices = std::make_shared<FakeBackend>()});
  workspace.link<EqFiles>().send(&EqFiles::open, read_preset_or_built_in("speech"));
  workspace.link<Settings>().send(&Settings::choose,
                                  [view](Preferences& preferences) { preferences.window.view = view; });
  workspace.start({.source = Source::kDemo});
  std::this_thread::sleep_for(std::chrono::milliseconds(400));
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().DisplaySize = {1920, 1080};
  ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
  ui::apply_theme(1);
  ui::Screen screen(workspace);
  const auto draw = [&] {
    workspace.update();
    ui::update_fonts(1, 1);
    ImGui::NewFrame();
    screen.draw();
    workspace.run_commands();
    ImGui::Render();
  };
  for (int warm_up = 0; warm_up < 4; ++warm_up) draw();
  for ([[maybe_unused]] auto iteration : state) draw();
  ImGui::DestroyContext();
}

BENCHMARK_CAPTURE(frame, analyze, View::kAnalyze)->Iterations(300);
BENCHMARK_CAPTURE(frame, tune, View::kTune)->Iterations(300);
BENCHMARK_CAPTURE(frame, equalize, View::kEqualize)->Iterations(300);

}  // namespace
}  // namespace twiddle::test
