#include "fft/vector_target.h"

#include <hwy/targets.h>

#include <stdexcept>

namespace twiddle {
namespace {

std::string target_name(int64_t target) {
  if (target == HWY_AVX3) return "AVX-512";
  if (target == HWY_EMU128) return "portable";
  return hwy::TargetName(target);
}

/// As the processor reports them, before any is ruled out.
const std::vector<int64_t>& runnable_targets() {
  static const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> runnable_vector_targets() {
  std::vector<std::string> names;
  for (const int64_t target : runnable_targets()) names.push_back(target_name(target));
  return names;
}

std::string vector_target() {
  return target_name(hwy::SupportedAndGeneratedTargets().front());
}

void use_vector_target(std::string_view name) {
  for (const int64_t target : runnable_targets()) {
    if (target_name(target) == name) {
      hwy::SetSupportedTargetsForTest(target);
      return;
    }
  }
  throw std::invalid_argument("this processor has no vector target named " + std::string(name));
}

}  // namespace twiddle
