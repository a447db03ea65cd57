#pragma once

#include "model/link.h"
#include "model/notices.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Present trouble and recent notices, at the top of `area`.
void draw_banners(const Rect& area, const std::string& trouble, Link<Notices> notices);

}  // namespace twiddle::ui
