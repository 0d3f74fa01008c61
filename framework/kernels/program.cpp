#include "framework/kernels/program.hpp"

namespace foodweb {

Expr Update::prepare(Expr value) {
  const Expr waiting = builder_.slots.add();
  prepare_.set(waiting, value);
  return waiting;
}

Expr Update::check(Check check) {
  check.result = prepare(check.value);
  checks_.push_back(std::move(check));
  return checks_.back().result;
}

void Program::add(Update update) {
  Expr sound = update.builder_.slots.constant(1);
  for (const Check& check : update.checks_) {
    sound = sound && (check.kind == Check::Kind::number ? equals(check.value, check.value) : check.value >= 0);
    if (check.kind == Check::Kind::abundance) sound = sound && (check.value < infinity);
  }
  if (!update.checks_.empty()) update.prepare_.signal = blend(sound, update.builder_.zero(), update.builder_.alive);
  add(std::move(update.prepare_));
  if (!update.checks_.empty()) close(std::move(update.checks_), Action::none);
  add(std::move(update.commit_));
}

void Program::close(std::vector<Check> checks, Action action) {
  phases_.push_back({fuse(pending_), std::move(checks), action});
  pending_.clear();
}

}  // namespace foodweb
