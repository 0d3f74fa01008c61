#include "tests/support/sandbox.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace foodweb::testing {
namespace {

std::vector<std::string> cells_of(const std::string& line) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (std::size_t k = 0; k < line.size(); ++k) {
    if (line[k] == '"') {
      if (!is_quoted && k > 0 && line[k - 1] == '"') cells.back() += '"';
      is_quoted = !is_quoted;
    } else if (line[k] == ',' && !is_quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[k];
    }
  }
  return cells;
}

}  // namespace

Table::Table(const std::string& csv) {
  std::istringstream lines(csv);
  std::string line;
  if (std::getline(lines, line)) header = cells_of(line);
  while (std::getline(lines, line)) rows.push_back(cells_of(line));
}

std::vector<std::string> Table::texts(const std::string& name) const {
  const auto position = static_cast<std::size_t>(std::ranges::find(header, name) - header.begin());
  if (position == header.size()) throw std::runtime_error("the table has no column " + name);
  std::vector<std::string> cells(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) cells[k] = rows[k].at(position);
  return cells;
}

std::vector<double> Table::column(const std::string& name) const {
  std::vector<double> numbers;
  for (const std::string& cell : texts(name)) numbers.push_back(cell == "NA" ? std::nan("") : std::stod(cell));
  return numbers;
}

Table Table::where(const std::string& name, const std::string& value) const {
  Table chosen("");
  chosen.header = header;
  const std::vector<std::string> cells = texts(name);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (cells[k] == value) chosen.rows.push_back(rows[k]);
  }
  return chosen;
}

double Table::value(const std::string& species, const std::string& term, const std::string& name) const {
  const std::vector<double> found = where("species", species).where("term", term).column(name);
  if (found.size() != 1) throw std::runtime_error(std::to_string(found.size()) + " rows for " + species + " " + term);
  return found[0];
}

Sandbox::Sandbox() : folder_((std::filesystem::temp_directory_path() / "foodweb-test-XXXXXX").string()) {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
  std::filesystem::create_directory(folder_ + "/.streams");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& text) const {
  std::ofstream(folder_ + "/" + name, std::ios::binary) << text;
}

std::string Sandbox::read(const std::string& name) const {
  std::ifstream file(folder_ + "/" + name, std::ios::binary);
  if (!file) throw std::runtime_error("there is no file " + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

bool Sandbox::has(const std::string& name) const { return std::filesystem::exists(folder_ + "/" + name); }

Finished Sandbox::shell(const std::string& command) const {
  write(".streams/script", "export SOURCE='" FOODWEB_SOURCE_DIR "' BUILD='" FOODWEB_BUILD_DIR
                           "'\nPATH='" FOODWEB_PROGRAMS_DIR
                           "':$PATH\n"
                           "unset FOODWEB_PLUGIN_PATH\n" +
                               command + "\n");
  const std::string whole = "cd '" + folder_ + "' && bash .streams/script </dev/null >.streams/out 2>.streams/err";
  const int status = std::system(whole.c_str());  // NOLINT(bugprone-command-processor): a shell is what users have.
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".streams/out"), read(".streams/err")};
}

Table Sandbox::table(const std::string& arguments) const {
  const Finished run = foodweb(arguments + " --format csv");
  if (run.status != 0)
    throw std::runtime_error("foodweb " + arguments + " gave status " + std::to_string(run.status) + "\n" + run.err);
  return Table(run.out);
}

}  // namespace foodweb::testing
