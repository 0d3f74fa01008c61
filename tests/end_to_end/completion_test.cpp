// The completion scripts, in the shells themselves.
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("each shell completes commands, options, choices, models and files") {
  const auto [typed, expected] = GENERATE(table<std::string, std::string>({
      {"dec", "decompose\n"},
      {"invade m.fw --burn", "--burn-in\n"},
      {"check m.fw --burn", ""},
      {"invade m.fw --solver c", "cvode\n"},
      {"equations m.fw --format l", "latex\n"},
      {"decompose m.fw --scheme niche-o", "niche-overlap\n"},
      {"invade lott", "lottery.fw\n"},
      {"invade pon", "pond.fw\n"},
      {"sweep m.fw --design poi", "points.csv\n"},
  }));
  const Sandbox box;
  for (const std::string file : {"pond.fw", "points.csv"}) box.write(file, "");
  INFO(typed);
  CHECK(box.shell("source <(foodweb commands --format bash); COMP_WORDS=(foodweb " + typed + R"()
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _foodweb; for word in "${COMPREPLY[@]}"; do echo "$word"; done)")
            .out == expected);
  const std::string in_fish =
      box.shell("HOME=$PWD fish -c 'foodweb commands --format fish | source; complete -C \"foodweb " + typed +
                "\"' | cut -f 1 | head -n 1")
          .out;
  CHECK(in_fish == expected);
}

TEST_CASE("zsh completes at its prompt") {
  const Sandbox box;
  box.write("type.zsh", R"(zmodload zsh/zpty
    zpty shell zsh -f -i
    zpty -w shell 'autoload -U compinit; compinit -u; source <(foodweb commands --format zsh)'
    zpty -w shell $'foodweb dec\tlott\t--solver c\t--steps auto\C-aprint -l >typed '
    zpty -w shell exit
    zpty -r shell >/dev/null)");
  box.shell("HOME=$PWD TERM=dumb timeout 60 zsh type.zsh");
  CHECK(box.read("typed") == "foodweb\ndecompose\nlottery.fw\n--solver\ncvode\n--steps\nauto\n");
}
