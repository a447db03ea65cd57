#pragma once

#include <memory>
#include <string_view>

#include "base/child_process.h"

// A claim that names a real output would outlive a crash, and pin that program there. So while there are such
// claims, a second process waits for this one's end, and then clears them.
namespace twiddle::pipewire {

/// The only argument with which the program starts itself as that guard.
constexpr std::string_view kClaimGuardArgument = "--guard-claims";

/// Null if it cannot be started. It ends with the result, having done nothing.
std::unique_ptr<ChildProcess> start_claim_guard();

/// All of the guard's life. Returns its exit code.
int run_claim_guard();

}  // namespace twiddle::pipewire
