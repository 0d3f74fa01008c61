// Runs shell commands in a temporary folder, and reads what they print.
#pragma once

#include <string>
#include <vector>

namespace foodweb::testing {

/// A CSV that the runner printed.
class Table {
 public:
  explicit Table(const std::string& csv);

  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;

  /// NA is NaN.
  [[nodiscard]] std::vector<double> column(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
  [[nodiscard]] Table where(const std::string& name, const std::string& value) const;
  /// From the one row of a tidy table with this species and term. Throws if there is not exactly one.
  [[nodiscard]] double value(const std::string& species, const std::string& term,
                             const std::string& name = "mean") const;
};

struct Finished {
  int status = 0;
  std::string out;
  std::string err;
};

/// An empty folder in which to use the runner as a user would. In its shell commands, `foodweb` and `foodweb-mpi` are
/// the programs just built, and $SOURCE and $BUILD the project's folders.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  [[nodiscard]] const std::string& folder() const { return folder_; }
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const;

  Finished shell(const std::string& command) const;
  Finished foodweb(const std::string& arguments) const { return shell("foodweb " + arguments); }
  /// The result as CSV. Throws, with the runner's messages, unless it exits with status 0.
  [[nodiscard]] Table table(const std::string& arguments) const;

 private:
  std::string folder_;
};

/// A sandbox with one model in it, as m.fw.
class Model : public Sandbox {
 public:
  explicit Model(const std::string& text) { write("m.fw", text); }
};

}  // namespace foodweb::testing
