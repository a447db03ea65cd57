#pragma once

#include <string>
#include <vector>

namespace twiddle::cli {

/// Results in rows: CSV in a pipe, aligned on a terminal.
class Table {
public:
  explicit Table(std::vector<std::string> header);

  void add(std::vector<std::string> cells);

  /// Prints what add() has held back.
  void finish();

private:
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace twiddle::cli
