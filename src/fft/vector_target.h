#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace twiddle {

/// The vector instruction sets that this build holds and this processor runs, best first.
std::vector<std::string> runnable_vector_targets();

/// The one that the kernels use.
std::string vector_target();

/// Holds kernels, and plans made from now on, to one of the runnable targets. For tests and benchmarks;
/// call it while no other thread computes. Throws std::invalid_argument for any other name.
void use_vector_target(std::string_view name);

}  // namespace twiddle
