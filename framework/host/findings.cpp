#include "framework/host/findings.hpp"

#include <nlohmann/json.hpp>

namespace foodweb {

using nlohmann::json;

void Findings::absorb(Cases&& cases) {
  for (Cases::Case& one : cases.lanes) failures.push_back(std::move(one.failure));
  notices = std::move(cases.notices);
  solvers_used = cases.solvers_used;
}

std::vector<std::uint8_t> encode(const Findings& findings) {
  json terms = json::array();
  for (const Findings::Term& term : findings.terms)
    terms.push_back({term.species, term.name, term.values, term.errors});
  json notices = json::array();
  for (const Notice& notice : findings.notices) notices.push_back({notice.level, notice.text, notice.lanes.to_ulong()});
  return json::to_cbor({{"terms", terms},
                        {"failures", findings.failures},
                        {"notices", notices},
                        {"options_read", findings.options_read},
                        {"method", findings.method},
                        {"solvers_used", findings.solvers_used},
                        {"fatal", findings.fatal},
                        {"is_input_at_fault", findings.is_input_at_fault}});
}

Findings decode(const std::vector<std::uint8_t>& bytes) {
  const json stored = json::from_cbor(bytes);
  Findings findings{.failures = stored.at("failures"),
                    .options_read = stored.at("options_read"),
                    .method = stored.at("method"),
                    .solvers_used = stored.at("solvers_used"),
                    .fatal = stored.at("fatal"),
                    .is_input_at_fault = stored.at("is_input_at_fault")};
  for (const json& term : stored.at("terms"))
    findings.terms.push_back({term.at(0), term.at(1), term.at(2), term.at(3)});
  for (const json& notice : stored.at("notices")) {
    findings.notices.push_back({notice.at(0), notice.at(1), LaneSet(notice.at(2).get<unsigned long>())});
  }
  return findings;
}

}  // namespace foodweb
