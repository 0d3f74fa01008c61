#include "framework/settling/resolution.hpp"

#include <cmath>
#include <numbers>

namespace foodweb {
namespace {

/// A season may switch everything off, so several moments are tried.
constexpr int moments_tried = 12;

double size_of_terms(Expr rate, Fold<double>& value) {
  return Fold<double>([&](Expr node, const std::array<double, 3>& sizes) {
    switch (node.op()) {
      case Op::negate:
        return sizes[0];
      case Op::add:
      case Op::subtract:
        return sizes[0] + sizes[1];
      case Op::multiply:
        return sizes[0] * sizes[1];
      case Op::divide:
        return sizes[0] / std::abs(value(node.argument(1)));
      case Op::select:
      case Op::blend:
        return value(node.argument(0)) != 0 ? sizes[1] : sizes[2];
      default:
        return std::abs(value(node));
    }
  })(rate);
}

}  // namespace

double invader_turnover(const CommunityKernel& kernel, const Frame& frame, std::size_t lane) {
  double largest = 0;
  for (int moment = 0; moment < moments_tried; ++moment) {
    const double share = std::fmod(moment * std::numbers::phi, 1);
    bool reads_time = false;
    Fold<double> value = interpreter([&](std::size_t slot) {
      const double stored = frame.rows()[slot][lane];
      if (slot == kernel.step_number.index()) return std::floor(stored * (1 - share / 2));
      if (slot != kernel.builder.elapsed.index()) return stored;
      reads_time = true;
      return share * kernel.builder.web.step;
    });
    largest = std::fmax(largest, size_of_terms(kernel.invader->growth().rate(), value));
    if (!reads_time) break;
  }
  return largest;
}

}  // namespace foodweb
