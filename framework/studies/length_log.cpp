#include "framework/studies/length_log.hpp"

#include <fmt/format.h>

namespace foodweb {

void LengthLog::add(const LengthChoice& choice) {
  if (!choice.is_chosen()) return;
  shortest_ = std::min(shortest_.value_or(choice.length()), choice.length());
  longest_ = std::max(longest_.value_or(choice.length()), choice.length());
}

void LengthLog::write(Result& result) const {
  if (!longest_) return;
  result.provenance.steps = longest_->steps;
  result.provenance.burn_in = longest_->burn_in;
  result.provenance.length_chosen = true;
  if (shortest_->steps == default_steps && longest_->steps == default_steps) return;
  result.messages.push_back(
      {Message::Level::note,
       shortest_->steps == longest_->steps
           ? fmt::format("foodweb chose {} steps, {} of them burn-in", longest_->steps, longest_->burn_in)
           : fmt::format("foodweb chose from {} to {} steps for each run", shortest_->steps, longest_->steps)});
}

}  // namespace foodweb
