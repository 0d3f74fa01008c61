#include "framework/tasks/checkpoint.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <cstring>
#include <nlohmann/json.hpp>
#include <ostream>

#include "foodweb/error.hpp"
#include "framework/output/file.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/tasks/cbor.hpp"

namespace foodweb {
namespace {

constexpr int format_version = 1;
constexpr std::string_view signature = "foodweb checkpoint, format_version ";

std::uint32_t checksum(const std::vector<std::uint8_t>& bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

/// The length and the checksum, four bytes each with the lowest first, then the payload.
std::string as_record(const std::vector<std::uint8_t>& payload) {
  std::string record;
  for (const std::uint32_t word : {static_cast<std::uint32_t>(payload.size()), checksum(payload)}) {
    for (unsigned shift = 0; shift < 32; shift += 8) record += static_cast<char>(word >> shift);
  }
  return record.append(payload.begin(), payload.end());
}

}  // namespace

Checkpoint::Checkpoint(const std::filesystem::path& path, const Identity& identity, const Identity& circumstances)
    : name_(path.string()) {
  if (exists(path) && !is_regular_file(path)) throw Error(fmt::format("the checkpoint {} is not a file", name_));
  if (!exists(path) || file_size(path) == 0) {
    Identity header = identity;
    header.insert(circumstances.begin(), circumstances.end());
    write_file(path, [&](std::ostream& out) {
      out << signature << format_version << '\n' << as_record(nlohmann::json::to_cbor(header));
    });
  }
  file_.reset(std::fopen(path.c_str(), "r+be"));
  if (!file_) throw Error(fmt::format("the checkpoint {} cannot be opened: {}", name_, std::strerror(errno)));
  // Some cluster file systems have no locks; only a lock that someone holds is a reason to stop.
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw Error(fmt::format("the checkpoint {} is in use by another run", name_));
  }
  size_ = file_size(path);
  check_header(identity);
}

void Checkpoint::check_header(const Identity& identity) {
  const auto refuse = [&](const std::string& reason) {
    return Error(
        fmt::format("{} {}. It is left as it is; give --checkpoint another file to start afresh.", name_, reason));
  };
  std::array<char, 64> line{};
  if (std::fgets(line.data(), line.size(), file_.get()) == nullptr ||
      !std::string_view(line.data()).starts_with(signature)) {
    throw refuse("is not a foodweb checkpoint");
  }
  const long stored_version = std::strtol(line.data() + signature.size(), nullptr, 10);
  if (stored_version != format_version) {
    throw refuse(
        fmt::format("has format version {}, but this foodweb reads only up to {}", stored_version, format_version));
  }
  const auto header = read_record();
  if (!header) throw refuse("is a damaged checkpoint");
  read_cbor(*header).get_to(stored_);
  std::vector<std::string> differences;
  for (const auto& [part, value] : identity) {
    // A part that an earlier release did not store cannot differ.
    if (stored_.contains(part) && stored_[part] != value) differences.push_back(part);
  }
  if (!differences.empty())
    throw refuse("is the checkpoint of other work: it differs in " + output::in_words(differences));
}

std::optional<std::vector<std::uint8_t>> Checkpoint::read_record() {
  std::array<std::uint8_t, 8> head{};
  if (std::fread(head.data(), 1, head.size(), file_.get()) != head.size()) return std::nullopt;
  std::array<std::uint32_t, 2> words{};
  for (std::size_t k = 0; k < head.size(); ++k) words[k / 4] |= std::uint32_t{head[k]} << (8 * (k % 4));
  if (words[0] == 0 || words[0] > size_) return std::nullopt;
  std::vector<std::uint8_t> payload(words[0]);
  if (std::fread(payload.data(), 1, payload.size(), file_.get()) != payload.size() || checksum(payload) != words[1])
    return std::nullopt;
  return payload;
}

std::optional<TaskResult> Checkpoint::next() {
  if (is_read_) return std::nullopt;
  const long sound_end = std::ftell(file_.get());
  if (const auto payload = read_record()) return decode(*payload);
  is_read_ = true;
  if (ftruncate(fileno(file_.get()), sound_end) != 0 || std::fseek(file_.get(), sound_end, SEEK_SET) != 0)
    fail_to_write();
  return std::nullopt;
}

void Checkpoint::append(const TaskResult& task_result) {
  const std::string record = as_record(encode(task_result));
  if (std::fwrite(record.data(), 1, record.size(), file_.get()) != record.size() || std::fflush(file_.get()) != 0)
    fail_to_write();
}

void Checkpoint::fail_to_write() const {
  throw std::runtime_error(
      fmt::format("cannot write to the checkpoint {}: {}. What it holds so far is good.", name_, std::strerror(errno)));
}

}  // namespace foodweb
