#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/system_chain.h"
#include "service/protocol.h"
#include "service/system_setup.h"

namespace twiddle {

/// Keeps each chain that the insert asks for at what the setup says. Whoever shares that setup also shares a
/// lock around every call here.
class SystemSound {
public:
  /// `news` is rung when judge_design() or update() has work to do.
  SystemSound(SystemSetup& setup, std::shared_ptr<Wakeup> news) : setup_(setup), news_(std::move(news)) {}

  /// A chain for a new output. The lock is let go while it is designed.
  std::shared_ptr<InsertProcessor> connect(const InsertOutput& output, std::unique_lock<std::mutex>& lock);

  /// It becomes the own curve of the current output, or of the first that there is, unless that has one to
  /// play.
  void offer_first_curve(SystemCurve curve, uint64_t author) { first_ = {std::move(curve), author}; }

  /// Tells the current output's curve whether the designer has accepted it, once that is known.
  void judge_design(const InsertState& insert);

  /// `audition` plays in place of the current output's curve. Returns whether a delay has changed.
  bool update(const InsertState& insert, const std::optional<Preset>& audition, bool is_overheard);

  /// Fills in all about the curve and the sound, for the insert's state that `status` holds. Returns the
  /// curve's author.
  uint64_t describe(SystemStatus& status);

  /// What the current output has played since the last call, if it is overheard.
  std::optional<protocol::Sound> overhear(const std::string& output_key);

private:
  struct Playing {
    std::string output_key;
    std::weak_ptr<SystemChain> chain;  ///< The insert owns it.
    double delay_seconds = 0;
    uint64_t clip_count = 0;
  };

  struct FirstCurve {
    SystemCurve curve;
    uint64_t author = 0;
  };

  /// All that SystemStatus::curve_number stands for.
  struct Shown {
    std::string output_key;
    SystemCurve curve;
    bool operator==(const Shown&) const = default;
  };

  std::shared_ptr<SystemChain> chain_of(const std::string& output_key) const;
  std::shared_ptr<SystemChain> current_chain(const InsertState& insert) const;
  void place_first_curve(const InsertOutput& output);
  EqSettings settings_for(const std::string& output_key);

  SystemSetup& setup_;
  const std::shared_ptr<Wakeup> news_;
  std::vector<Playing> playing_;  ///< More than one while the output changes; the newest is last.
  std::string connecting_key_;    ///< Its curve stays open while its chain is designed.
  std::optional<FirstCurve> first_;
  bool is_auditioning_ = false;
  std::vector<float> before_;
  std::vector<float> after_;
  Shown shown_;
  uint64_t curve_number_ = 1;
  uint64_t clip_count_ = 0;
};

}  // namespace twiddle
