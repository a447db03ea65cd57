#include <cstdio>
#include <cstdlib>

#include "audio/audio_host.h"
#include "audio/pipewire/claim_guard.h"
#include "audio/pulse/system_guard.h"
#include "cli/command_line.h"

int main(int argument_count, char** arguments) {
  if (argument_count == 2 && arguments[1] == twiddle::kSystemGuardArgument)
    return twiddle::run_system_guard();
  if (argument_count == 2 && arguments[1] == twiddle::pipewire::kClaimGuardArgument)
    return twiddle::pipewire::run_claim_guard();
  const int exit_code = twiddle::cli::run_command_line(argument_count, arguments);
  // A thread that hangs inside PortAudio must not see the libraries torn down around it.
  if (twiddle::AudioHost::left_a_thread_behind()) {
    std::fflush(stdout);
    std::_Exit(exit_code);
  }
  return exit_code;
}
