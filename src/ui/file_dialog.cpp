#include "ui/file_dialog.h"

#include <utility>

#include "base/paths.h"
#include "ui/dialog.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

namespace fs = std::filesystem;

/// Returns whether it was clicked.
bool list_row(const Rect& row, std::string_view name, bool is_folder, bool selected) {
  const bool clicked = touch_area(row, name);
  if (selected || ImGui::IsItemHovered())
    fill(row, selected ? colour::faded(colour::kAccent, 0.16F) : colour::kControlHovered, px(5));
  Rect inside = row.inset(px(8), 0);
  if (is_folder)
    draw_icon(Icon::kFolder, inside.cut_left(px(24)).inset(px(2), 0).cut_left(px(14)).centre(),
              colour::kDimText);
  draw_text_in(inside, name, {.colour = selected ? colour::kAccent : colour::kText});
  return clicked;
}

/// Leaves out the outer folders, since the inner ones say where one is.
std::string path_that_fits(const fs::path& folder, float width) {
  const std::string whole = folder.string();
  std::string shown = whole;
  for (size_t slash = whole.find('/', 1); slash != std::string::npos && text_width(shown) > width;
       slash = whole.find('/', slash + 1))
    shown = std::string("…").append(whole, slash);
  return shown;
}

}  // namespace

void FileDialog::start() {
  std::error_code error;
  const fs::path& suggestion = request().suggestion;
  const fs::path folder = suggestion.has_parent_path() ? fs::absolute(suggestion, error).parent_path()
                          : fs::is_directory(last_folder_, error) ? last_folder_
                                                                  : fs::current_path(error);
  request_number_ = prompts_->file_request_number();
  name_ = suggestion.filename();
  shows_all_ = false;
  enter(folder);
}

void FileDialog::enter(const fs::path& folder) {
  problem_.clear();
  wants_focus_ = true;
  try {
    entries_ = list_folder(folder, shows_all_ ? std::vector<std::string>{} : request().extensions);
    folder_ = folder;
  } catch (const std::runtime_error& error) {
    problem_ = error.what();
  }
}

void FileDialog::draw() {
  if (request_number_ != prompts_->file_request_number()) start();
  std::optional<Rect> area = begin_dialog("files", request().title, {760, 520});
  if (!area) return;
  const bool cancelled = draw_footer(area->cut_bottom(px(88)));
  draw_places(area->cut_left(px(184)));
  area->cut_left(px(16));
  Rect header = area->cut_top(px(kControlHeight));
  if (icon_button(header.cut_left(px(32)), Icon::kUp, "Go to the folder above", Look::kPlain))
    enter(folder_.parent_path());
  if (button(header.cut_right(px(80)), "All files", "Also list files with other endings",
             shows_all_ ? Look::kOn : Look::kQuiet)) {
    shows_all_ = !shows_all_;
    enter(folder_);
  }
  header = header.inset(px(8), 0);
  draw_text_in(header, path_that_fits(folder_, header.width()), {.colour = colour::kDimText});
  area->cut_top(px(8));
  draw_entries(*area);

  end_dialog(cancelled || chosen_);
  if (const std::optional<fs::path> path = std::exchange(chosen_, std::nullopt)) {
    last_folder_ = path->parent_path();
    prompts_.send(&Prompts::choose_file, *path);
  } else if (cancelled) {
    prompts_.send(&Prompts::cancel_file_request);
  }
}

void FileDialog::draw_places(Rect area) {
  std::error_code error;
  for (const auto& [label, path] :
       {std::pair{"Home", "~"}, {"Downloads", "~/Downloads"}, {"Music", "~/Music"}}) {
    const fs::path folder = typed_path(path, "/");
    if (fs::is_directory(folder, error) &&
        list_row(area.cut_top(px(kControlHeight)), label, true, folder == folder_))
      enter(folder);
  }
  if (request().saves) return;
  bool has_heading = false;
  for (const fs::path& path : recent_files_) {
    if (area.height() < px(60) || !has_extension(path, request().extensions)) continue;
    if (!std::exchange(has_heading, true))
      draw_text_in(area.cut_top(px(32)).inset(px(8), 0), "Recent", {Type::kSmall, colour::kDimText});
    ImGui::PushID(&path);
    if (list_row(area.cut_top(px(kControlHeight)), path.filename().string(), false, false)) choose(path);
    tooltip(path.string());
    ImGui::PopID();
  }
}

void FileDialog::draw_entries(const Rect& area) {
  fill(area, colour::kGround, px(6));
  if (entries_.empty())
    draw_text(area.centre(), "No fitting files here", {Type::kBody, colour::kFaintText, Align::kCentre});
  ImGui::SetCursorScreenPos(area.inset(px(4), px(4)).min());
  ImGui::BeginChild(static_cast<ImGuiID>(fs::hash_value(folder_)) | 1, area.inset(px(4), px(4)).size());
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
  std::optional<fs::path> opened;
  for (const FolderEntry& entry : entries_) {
    const Rect row = panel::next_row();
    if (!row.overlaps(area)) continue;
    if (list_row(row, entry.name, entry.is_folder, entry.name == name_)) {
      if (entry.is_folder) opened = folder_ / entry.name;
      if (!entry.is_folder) name_ = entry.name;
    }
    if (!entry.is_folder && entry.name == name_ && ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(0))
      opened = folder_ / entry.name;
  }
  ImGui::PopStyleVar();
  ImGui::EndChild();
  if (opened) choose(*opened);
}

/// Returns whether the user gave up.
bool FileDialog::draw_footer(Rect area) {
  area.cut_top(px(16));
  Rect row = area.cut_top(px(32));
  bool confirmed = button(row.cut_right(px(96)), request().saves ? "Save" : "Open", "", Look::kPrimary);
  row.cut_right(px(8));
  const bool cancelled = button(row.cut_right(px(80)), "Cancel", "", Look::kQuiet) || escape_pressed();
  row.cut_right(px(8));
  draw_text_in(row.cut_left(px(56)), "Name", {.colour = colour::kDimText});
  if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
  if (text_field(row, name_, "A name in this folder, or a whole path")) {
    wants_focus_ = true;
    confirmed = confirmed || enter_pressed();  // The field also takes a key that is held for a press.
  }
  if (confirmed && !name_.empty()) choose(typed_path(name_, folder_));

  std::string kinds;
  for (const std::string& extension : request().extensions) kinds += extension + "  ";
  area.cut_top(px(8));
  draw_text_in(area, problem_.empty() ? kinds : capitalised(problem_),
               {Type::kSmall, problem_.empty() ? colour::kFaintText : colour::kCaution});
  return cancelled;
}

void FileDialog::choose(fs::path path) {
  std::error_code error;
  wants_focus_ = true;
  if (fs::is_directory(path, error)) {
    if (!request().saves || typed_path(name_, folder_) == path) name_.clear();
    return enter(path);
  }
  if (request().saves && !has_extension(path, request().extensions)) path += request().extensions.front();
  const fs::path needed = request().saves ? path.parent_path() : path;
  if (request().saves ? fs::is_directory(needed, error) : fs::exists(needed, error)) {
    chosen_ = path;
    return;
  }
  problem_ = request().saves ? "There is no folder " : "There is no file ";
  problem_ += (needed.parent_path() == folder_ ? needed.filename() : needed).string();
}

}  // namespace twiddle::ui
