#pragma once

#include <set>
#include <string>
#include <vector>

#include "service/system_status.h"

namespace twiddle::cli {

/// Tells what became of a curve that plays, and nothing twice.
class DesignNotes {
public:
  void tell(const SystemDesign& design, const std::string& preset_name);
  void tell(const EqReport& report, const std::string& preset_name);

private:
  void tell(const std::vector<std::string>& warnings, double headroom_db, double delay_seconds,
            const std::string& preset_name);

  std::set<std::string> warnings_;
  double headroom_db_ = 0;
  double delay_seconds_ = 0;
};

}  // namespace twiddle::cli
