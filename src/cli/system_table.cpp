#include "cli/system_table.h"

#include "base/csv.h"
#include "cli/console.h"
#include "cli/table.h"

namespace twiddle::cli {
namespace {

using Cells = std::vector<std::string>;

std::string joined_names(const std::vector<std::string>& names) {
  std::string joined;
  for (const std::string& name : names) joined.append(joined.empty() ? "" : "; ").append(name);
  return joined;
}

const char* health_word(WatchedCurve::Health health) {
  constexpr std::array kWords{"ok", "edited", "broken", "missing", "refused"};
  return kWords.at(static_cast<size_t>(health));
}

/// rate_hz, channels, delay_ms, dropouts and programs.
Cells playing_cells(const InsertState& insert) {
  std::vector<std::string> programs;
  for (const InsertProgram& program : insert.programs) {
    if (program.is_equalized) programs.push_back(program.name);
  }
  return {number_cell(insert.output.layout.rate_hz, 0), std::to_string(insert.output.layout.channels),
          number_cell(1000 * insert.delay_seconds, 1), std::to_string(insert.dropouts),
          joined_names(programs)};
}

Cells output_row(const KnownOutput& output, const SystemSettings& settings,
                 const std::optional<SystemStatus>& status) {
  const bool is_current = status && status->is_active() && status->output_key() == output.key;
  const bool has_own = output.key != kFallbackKey && settings.curves.contains(output.key);
  const auto remembered = settings.curves.find(has_own ? output.key : kFallbackKey);
  const bool has_any = remembered != settings.curves.end();
  // The service watches only what plays, so the files are looked at here.
  const WatchedCurve watched(is_current ? status->curve
                             : has_any  ? remembered->second.curve
                                        : SystemCurve{},
                             {});
  const StoredCurve& curve = watched.curve().curve;
  const bool is_refused = is_current && !status->design.refusal.empty();
  const char* state = !status                      ? "off"
                      : is_current                 ? "active"
                      : output.present             ? "present"
                      : output.key == kFallbackKey ? "waiting"
                                                   : "absent";
  Cells row{output.name,
            !has_any             ? ""
            : curve.path.empty() ? curve.name
                                 : curve.path.string(),
            state,
            has_own ? "yes" : "no",
            has_any ? health_word(is_refused ? WatchedCurve::Health::kRefused : watched.health()) : "",
            name_of(watched.curve().phase, kPhases).key,
            settings.bypassed ? "on" : "off",
            joined_names(settings.excluded)};
  const Cells playing = is_current ? playing_cells(status->insert) : Cells(5);
  row.insert(row.end(), playing.begin(), playing.end());
  row.push_back(is_current && !status->curve_problem.empty() ? status->curve_problem : watched.problem());
  return row;
}

}  // namespace

void print_system_status(SystemAccess& access) {
  const std::optional<SystemStatus> status = access.status();
  const SystemSettings settings = access.settings();
  std::vector<KnownOutput> outputs = access.outputs();
  if (outputs.empty() ||
      (settings.curves.contains(kFallbackKey) &&
       std::ranges::none_of(outputs, [](const KnownOutput& output) { return output.present.has_value(); })))
    outputs.push_back({kFallbackKey, "(any other)"});

  Table table({"output", "preset", "state", "own_preset", "preset_state", "phase", "bypass", "excluded",
               "rate_hz", "channels", "delay_ms", "dropouts", "programs", "problem"});
  for (const KnownOutput& output : outputs) table.add(output_row(output, settings, status));
  table.finish();
  if (!status) {
    note("the equalizer is off. \"twiddle system on\" starts it.");
    return;
  }
  if (!status->insert.problem.empty()) warn(status->insert.problem);
  if (!status->curve_problem.empty()) warn(status->curve_problem);
  if (status->is_foreground) note("it runs in the foreground (live --system), and remembers nothing.");
}

}  // namespace twiddle::cli
