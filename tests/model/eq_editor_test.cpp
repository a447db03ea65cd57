#include "model/eq_editor.h"

#include <gtest/gtest.h>

namespace twiddle::test {
namespace {

TEST(EqEditor, AGestureIsOneStepOfUndoAndEachSideHasItsOwn) {
  EqEditor editor;
  editor.add_band(100, 3);
  editor.end_gesture();
  for (const double gain_db : {4, 5, 6}) editor.set_band(0, {.frequency_hz = 100, .gain_db = gain_db});
  editor.choose_side(1);
  EXPECT_FALSE(editor.document().can_undo());
  editor.remove_band(0);
  editor.choose_side(0);
  editor.undo();
  EXPECT_EQ(editor.preset().all<Band>().at(0).gain_db, 3);
  editor.redo();
  EXPECT_EQ(editor.preset().all<Band>().at(0).gain_db, 6);
  EXPECT_TRUE(editor.document(1).preset().all<Band>().empty());
}

TEST(EqEditor, SoloPlaysOnlyTheBandsSliceAndLeavesTheCurve) {
  EqEditor editor;
  editor.add_band(100, 3);
  editor.add_band(2000, -3);
  editor.set_soloed(true);
  EXPECT_EQ(editor.audible_preset().all<Band>(),
            (std::vector<Band>{{.type = FilterType::kBandPass, .frequency_hz = 2000, .q = 1}}));
  EXPECT_EQ(editor.preset().all<Band>().size(), 2U);
}

}  // namespace
}  // namespace twiddle::test
