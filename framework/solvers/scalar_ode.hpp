// An Ode compiled for one lane at a time, on a memory of its own: the variables, the three times, then the inputs.
#pragma once

#include <mutex>

#include "framework/jit/jit.hpp"
#include "framework/solvers/ode.hpp"

namespace foodweb {

class ScalarOde {
 public:
  ScalarOde(const SegmentedOde& ode, CodeLayout layout);

  class Memory {
   public:
    explicit Memory(const ScalarOde& ode);
    /// For a routine with so many outputs.
    void make_room(const Compiled& routine, std::size_t outputs);
    double& operator[](std::size_t position) { return values_[scratch_ + position]; }
    void run(const Compiled& routine) { routine(values_.data() + scratch_); }

   private:
    std::size_t first_output_;
    std::size_t scratch_ = 0;
    std::vector<double> values_;
  };

  struct Jacobian {
    struct Entry {
      std::size_t row = 0;
      std::size_t column = 0;
    };
    std::vector<Entry> entries;  // those that are not always zero; their values follow first_output()
    Compiled evaluate;
  };

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t elapsed() const { return size_; }
  [[nodiscard]] std::size_t segment_start() const { return size_ + 1; }
  [[nodiscard]] std::size_t segment_end() const { return size_ + 2; }
  [[nodiscard]] std::size_t first_input() const { return size_ + 3; }
  [[nodiscard]] std::size_t first_output() const { return first_input() + inputs_.size(); }
  /// The slots of the lanes' frame that the inputs come from.
  [[nodiscard]] const std::vector<std::size_t>& inputs() const { return inputs_; }
  [[nodiscard]] bool reads_time() const { return reads_time_; }

  Compiled rates;          // writes them from first_output() on, per capita where the variable has that
  Compiled stop_distance;  // writes it at first_output(), if the Ode has a stop
  Compiled bound_segment;  // starts a segment at elapsed()
  /// A large web's is nearly dense, and is never worked out.
  [[nodiscard]] bool has_jacobian() const { return has_jacobian_; }
  /// Compiled on first use, as only stiff webs need it.
  const Jacobian& jacobian() const;

 private:
  std::size_t size_;
  bool has_jacobian_;
  std::vector<std::size_t> inputs_;
  bool reads_time_ = false;
  std::unique_ptr<Graph> graph_ = std::make_unique<Graph>();
  std::vector<Expr> rate_expressions_;
  mutable std::once_flag jacobian_once_;
  mutable Jacobian jacobian_;
};

}  // namespace foodweb
