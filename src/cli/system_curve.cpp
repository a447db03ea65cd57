#include "cli/system_curve.h"

#include "store/eq_document.h"

namespace twiddle::cli {

SystemCurve load_system_curve(const EqOptions& options) {
  EqDocument document;
  document.open(options.load());
  return {document.stored(), options.phase.value_or(Phase::kMinimum), !options.no_headroom};
}

}  // namespace twiddle::cli
