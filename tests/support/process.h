#pragma once

#include <sys/types.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/scratch.h"

namespace twiddle::test {

using Words = std::vector<std::string>;
using Environment = std::map<std::string, std::string>;

/// The twiddle of this build.
std::string program();

void pause_seconds(double seconds);

/// Asks until `condition` holds or the time is up, and returns whether it held.
bool eventually(const std::function<bool()>& condition, double seconds = 10);

/// A running program, which is ended with its owner.
class Process {
public:
  /// `changes` are laid over our own environment.
  explicit Process(const Words& words, const Environment& changes = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void signal(int number) const;

  /// Its exit code, 128 plus the signal that killed it, or nothing if it still runs after `seconds`.
  std::optional<int> wait(double seconds = 60);

  std::string out() const { return read_bytes(files_.path("out")); }
  std::string err() const { return read_bytes(files_.path("err")); }

private:
  Scratch files_;
  pid_t id_ = 0;
  std::optional<int> exit_code_;
};

struct Outcome {
  int exit_code = -1;
  std::string out;
  std::string err;

  /// A CSV column as numbers; an empty cell is NaN.
  std::vector<double> column(const std::string& name) const;
};

Outcome run(const Words& words, const Environment& changes = {});

/// Runs twiddle with no display and no sound server.
Outcome twiddle_alone(Words arguments, Environment changes = {});

}  // namespace twiddle::test
