#pragma once

#include <functional>
#include <vector>

namespace twiddle {

/// Changes to the model that wait for the end of the frame. Each may throw std::runtime_error.
using CommandQueue = std::vector<std::function<void()>>;

/// A view's hold on one part of the model: it reads the part's state, and sends it commands.
template <class Part>
class Link {
public:
  Link(Part& part, CommandQueue& queue) : part_(&part), queue_(&queue) {}

  const Part& operator*() const { return *part_; }
  const Part* operator->() const { return part_; }

  /// Calls a method of the part later, with copies of the arguments.
  template <class Command, class... Arguments>
  void send(Command command, const Arguments&... arguments) const {
    queue_->emplace_back(
        [part = part_, command, arguments...] { std::invoke(command, *part, arguments...); });
  }

private:
  Part* part_;
  CommandQueue* queue_;
};

}  // namespace twiddle
