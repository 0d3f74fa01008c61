#include <cmath>
#include <map>
#include <numeric>

#include "dsl/expression/fold.hpp"
#include "framework/jit/jit.hpp"
#include "tests/framework/random_expression.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace foodweb::testing;

namespace {

constexpr std::size_t input_count = 3;

/// Every node of some random expressions, each stored in a slot of its own.
Routine random_routine(Slots& slots, std::vector<Expr>& nodes) {
  slots.add(input_count);
  std::mt19937 random(11);
  Fold<bool> collect([&](Expr node, const std::array<bool, 3>&) {
    if (node.op() != Op::symbol) nodes.push_back(node);
    return true;
  });
  for (int k = 0; k < 120; ++k) collect(random_expression(slots.graph(), random, all_operations(), input_count, 4));
  Routine routine;
  for (const Expr node : nodes) routine.set(slots.add(), node);
  return routine;
}

/// Each node is checked on its arguments as compiled, so a last-digit difference cannot grow or flip a later test.
void check_against_interpreter(const Routine& routine, const std::function<double(Expr slot)>& stored) {
  std::map<std::uint32_t, double> values;
  for (const auto& [slot, node] : routine.assignments) {
    std::array<double, 3> arguments{};
    for (int k = 0; k < arity(node.op()); ++k) {
      const Expr argument = node.argument(k);
      arguments[static_cast<std::size_t>(k)] =
          argument.op() == Op::symbol ? stored(argument) : values.at(argument.id());
    }
    const double expected = compute(node, arguments);
    const double compiled = values[node.id()] = stored(slot);
    INFO("operation " << static_cast<int>(node.op()) << " of " << arguments[0] << ", " << arguments[1] << " gave "
                      << compiled);
    CHECK((std::isnan(expected) ? std::isnan(compiled) : compiled == Approx(expected).epsilon(1e-14).margin(1e-15)));
  }
}

double test_input(std::size_t slot, std::size_t lane) {
  const std::array values{0.3, -1.7, 2.0, 0.0, 1.0, 5.25, std::nan(""), 0.9, -0.4, 1e-3, 3.0};
  return values[(lane * (slot + 1) + slot * 4) % values.size()];
}

}  // namespace

TEST_CASE("the JIT agrees with the interpreter on random expressions, at every vector width") {
  Slots slots;
  std::vector<Expr> nodes;
  const Routine routine = random_routine(slots, nodes);
  REQUIRE(nodes.size() > 200);
  const CodeLayout layout = GENERATE(CodeLayout::unrolled, CodeLayout::looped);
  for (std::size_t width = 2; width <= native_width(); width *= 2) {
    const Compiled code = compile_lanes({routine}, layout, width)[0];
    Frame frame(slots.count(), lane_count, code.scratch());
    for (std::size_t slot = 0; slot < input_count; ++slot) {
      for (std::size_t lane = 0; lane < lane_count; ++lane) frame.rows()[slot][lane] = test_input(slot, lane);
    }
    code(frame);
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      check_against_interpreter(routine, [&](Expr slot) { return frame[slot][lane]; });
  }
  const Compiled scalar = compile_scalar({routine}, layout)[0];
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    std::vector<double> storage(scalar.scratch() + slots.count());
    double* memory = &storage[scalar.scratch()];
    for (std::size_t slot = 0; slot < input_count; ++slot) memory[slot] = test_input(slot, lane);
    scalar(memory);
    check_against_interpreter(routine, [&](Expr slot) { return memory[slot.index()]; });
  }
}

TEST_CASE("a routine's assignments happen at once, and fused routines in turn") {
  Slots slots;
  const Expr a = slots.add();
  const Expr b = slots.add();
  Routine swap;
  swap.set(a, b);
  swap.set(b, a);
  Routine grow;
  grow.set(a, a * 10 + b);
  grow.signal = a > 1.5;
  const std::vector<Compiled> code = compile_lanes({swap, fuse({swap, grow})});
  Frame frame(slots.count(), lane_count);
  frame[a].fill(1);
  frame[b].fill(2);
  code[0](frame);
  CHECK(frame[a][3] == 2);
  CHECK(frame[b][3] == 1);
  CHECK_FALSE(code[1](frame));
  CHECK(frame[a][15] == 12);
  CHECK(code[1](frame));
}

TEST_CASE("in loops too the assignments happen at once, and long chains give the interpreter's values") {
  Slots slots;
  const std::vector<Expr> ring = slots.add(61);
  Routine routine;
  std::array<Expr, 4> chains{ring[0], ring[0], ring[0] > 0, ring[0] > 99};
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Expr next = ring[(k + 1) % ring.size()];
    routine.set(ring[k], k % 2 == 0 ? next : next * 3 - ring[k]);
    chains = {k % 3 == 0 ? chains[0] - next : chains[0] + 0.5 * next * ring[k], minimum(chains[1], next),
              chains[2] && (next > 2), chains[3] || (next > 70)};
  }
  for (const Expr chain : chains) routine.set(slots.add(), chain);
  routine.signal = ring[0] > 15;
  const Compiled code = compile_lanes({routine}, CodeLayout::looped)[0];
  REQUIRE(code.scratch() > 0);
  Frame frame(slots.count(), lane_count, code.scratch());
  for (std::size_t k = 0; k < ring.size(); ++k)
    std::iota(frame[ring[k]].begin(), frame[ring[k]].end(), static_cast<double>(k));
  const Frame before = frame;
  CHECK_FALSE(code(frame));
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    Fold<double> expected = interpreter([&](std::size_t slot) { return before.rows()[slot][lane]; });
    for (const auto& [slot, value] : routine.assignments) CHECK(frame[slot][lane] == expected(value));
  }
  CHECK(code(frame));
}
