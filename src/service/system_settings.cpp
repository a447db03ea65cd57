#include "service/system_settings.h"

#include "store/kept_file.h"
#include "store/toml_fields.h"

namespace twiddle {
namespace {

void visit_system_curve(auto& fields, auto& curve) {
  visit_curve(fields, curve.curve);
  fields.choice("phase", curve.phase, kPhases);
  fields.flag("headroom", curve.headroom);
}

}  // namespace

std::string system_settings_text(const SystemSettings& settings) {
  TomlWriter fields;
  fields.number("version", kSystemSettingsVersion, 1, kSystemSettingsVersion);
  fields.flag("bypass", settings.bypassed);
  for (const auto& [key, remembered] : settings.curves) {
    fields.list_entry("curve");
    fields.text("output", key);
    fields.text("output_name", remembered.output_name);
    visit_system_curve(fields, remembered.curve);
  }
  for (const std::string& program : settings.excluded) {
    fields.list_entry("excluded");
    fields.text("program", program);
  }
  return fields.document();
}

ParsedSystemSettings parse_system_settings(std::string_view bytes) {
  TomlReader fields(bytes);
  read_version(fields, kSystemSettingsVersion);
  SystemSettings settings;
  fields.flag("bypass", settings.bypassed);
  fields.each_entry("curve", [&] {
    std::optional<std::string> key;  // A curve that has lost it must not become every output's.
    fields.text("output", key);
    if (!fields.accept("output", key && !settings.curves.contains(*key) &&
                                     settings.curves.size() < kMostRememberedOutputs))
      return;
    fields.text("output_name", settings.curves[*key].output_name);
    visit_system_curve(fields, settings.curves[*key].curve);
  });
  fields.each_entry("excluded", [&] {
    std::string program;
    fields.text("program", program);
    if (fields.accept("program", !program.empty() && settings.excluded.size() < kMostExcludedPrograms))
      settings.excluded.push_back(program);
  });
  return {std::move(settings), fields.problems()};
}

void change_exclusion(std::vector<std::string>& excluded, const std::string& program, bool is_excluded,
                      const std::vector<InsertProgram>& running) {
  const InsertProgram typed{.name = program};
  if (is_excluded) {
    if (!typed.is_among(excluded)) excluded.push_back(program);
    return;
  }
  std::erase_if(excluded, [&](const std::string& name) {
    return typed.is_named(name) || std::ranges::any_of(running, [&](const InsertProgram& other) {
             return other.is_named(program) && other.is_named(name);
           });
  });
}

}  // namespace twiddle
