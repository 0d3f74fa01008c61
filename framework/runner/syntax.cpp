#include "framework/runner/syntax.hpp"

namespace foodweb {
namespace {

constexpr auto repeatable = OptionSyntax::Use::repeatable;

OptionGroup with(OptionGroup group, const std::vector<OptionSyntax>& more) {
  group.options.insert(group.options.end(), more.begin(), more.end());
  return group;
}

std::vector<CommandSyntax> describe_commands() {
  const OptionSyntax plugin{"plugin", "FILE", "load a plugin; see also FOODWEB_PLUGIN_PATH", repeatable};
  const OptionGroup model{"Model",
                          true,
                          {{"set", "x=1", R"(give a parameter a value: x=1, "Y=[20,23,27]" or "Y[1]=40")", repeatable},
                           {"scenario", "NAME", "apply one of the file's scenarios, before any --set", repeatable},
                           {"without", "P", "remove a species", repeatable},
                           {"guild", "A,B", "the competitors, in place of the file's", repeatable},
                           plugin}};
  const OptionGroup run{"Run (the defaults come from the file's `run` block)",
                        true,
                        {{"steps", "N", "how many steps each run takes; auto: as many as it needs to settle"},
                         {"burn-in", "N", "how many of them are not measured"},
                         {"replicates", "N", "how many runs, each with its own noise"},
                         {"seed", "N", "the seed of the noise (default 1)"},
                         {"tolerance", "X", "the solver's relative tolerance (default 1e-6)"},
                         {"extinction", "X", "set abundances below this to zero for good (default 0: never)"},
                         {"solver", "NAME", "auto (default), cvode or rk"}}};
  const OptionSyntax density{"invader-density", "X", "the invader's density; 0 (default) is the exact rare limit"};
  const OptionSyntax invader{"invader", "X", "the species that invades (default: each guild member)", repeatable};
  const OptionSyntax weights{"option", "weights=W", "how residents count in `total`: equal, scaling or none",
                             repeatable};
  const OptionSyntax scheme{"scheme", "NAME", "the scheme to run; `foodweb plugins` lists them"};
  const OptionSyntax option{"option", "KEY=VALUE", "set one of the scheme's options", repeatable};
  const OptionSyntax each{"each", "", "one row for each replicate"};
  const OptionSyntax vary{"vary", "x=0:1:11", "a parameter's values: from:to:count, or a list 1,2,5", repeatable};
  const OptionSyntax design{"design", "FILE.csv", "points to run: a column for each parameter, a row for each point"};

  const OptionSyntax quiet{"quiet", "", "show no progress and no notes"};
  const OptionSyntax file{"output", "FILE", "write the result to a file, whole or not at all; - is standard output"};
  const auto output = [&](const std::string& formats) {
    return OptionGroup{
        "Output", false, {{"format", "NAME", formats + "; by default from the extension of --output"}, file, quiet}};
  };
  const OptionGroup tables = output("table (default), csv or json");
  const OptionGroup figures{"Figures",
                            false,
                            {{"plot", "FILE.svg", "draw the result"},
                             {"report", "FILE.html", "write a self-contained page about the run"},
                             {"title", "TEXT", "the figure's title"},
                             {"log", "", "use a log axis for abundances"},
                             {"plot-terms", "a,b", "draw only these terms", repeatable},
                             {"plot-species", "A,B", "draw only these species", repeatable},
                             {"error-bars", "NAME", "sd (default) or se"}}};
  const OptionGroup machine{"Machine", false, {{"threads", "N", "how many threads (default: the cores available)"}}};
  const OptionGroup long_work =
      with(machine, {{"checkpoint", "FILE", "keep finished work here, and go on from it after an interruption"}});
  const auto analysis = [](const std::vector<OptionSyntax>& options) { return OptionGroup{"Analysis", true, options}; };

  return {
      {"new", "NAME", "write a commented starter model to NAME.fw", "foodweb new pond", {}},
      {"check",
       "MODEL",
       "check a model, and sum up its species, links and channels",
       "foodweb check diamond.fw",
       {model, {"Output", false, {file, quiet}}}},
      {"equations",
       "MODEL",
       "print the equations that the model generates",
       "foodweb equations diamond.fw --format latex",
       {model, output("text (default) or latex")}},
      {"graph",
       "MODEL",
       "draw the web",
       "foodweb graph diamond.fw --plot web.svg",
       {model, output("table (default), dot or json"), figures}},
      {"simulate",
       "MODEL",
       "give time series: of one replicate and from step 0, unless --replicates or --burn-in is given",
       "foodweb simulate diamond.fw --steps 200 --show M1 --output series.csv",
       {analysis({{"show", "a,b", "add columns for these quantities", repeatable}}), model, run,
        output("csv (default), table or json"), figures, machine}},
      {"invade",
       "MODEL",
       "tell whether each guild member can grow when rare",
       "foodweb invade diamond.fw --set omega=0.8",
       {analysis({invader, density, weights, each}), model, run, tables, figures, long_work}},
      {"decompose",
       "MODEL",
       "split each invasion growth rate into mechanisms, or run another scheme",
       "foodweb decompose diamond.fw --option hold=fixed --plot bars.svg",
       {analysis({scheme, option, invader, density, each}), model, run, tables, figures, long_work}},
      {"sweep",
       "MODEL",
       "run `invade`, or a scheme, over a grid or a design of parameter values",
       "foodweb sweep diamond.fw --vary omega=0.5:1:11 --vary sigma=0:0.75:16 --replicates 10 --plot map.svg",
       {analysis({vary, design, scheme, option, invader, density, each}), model, run, tables, figures, long_work}},
      {"boundary",
       "MODEL",
       "find the parameter value at which an invasion rate crosses zero",
       "foodweb boundary diamond.fw --invader C2 --solve omega=0.5:0.95 --replicates 16",
       {analysis({{"solve", "x=1:100", "the parameter to solve for, and the range to search"},
                  invader,
                  vary,
                  design,
                  density}),
        model, run, tables, figures, long_work}},
      {"search",
       "MODEL",
       "look for parameter values under which the species coexist, by differential evolution",
       R"(foodweb search web.fw --vary p1=0:1 --vary p2=0:1 --require "p1 + p2 < 1" --goal persistence)",
       {analysis({{"vary", "x=0:1", "a parameter to search over, and its range", repeatable},
                  {"require", "CONDITION", "a condition that every candidate must meet", repeatable},
                  {"goal", "NAME",
                   "persistence (default): no species gets scarce; invasion: the guild's lowest rate is highest"},
                  {"threshold", "X", "the abundance below which a species is scarce (default 0.001)"},
                  {"generations", "N", "the most generations of 100 candidates (default 100)"},
                  density}),
        model, run, tables, figures, long_work}},
      {"assemble",
       "MODEL",
       "build the invasion graph, and tell whether the community is permanent (at most 12 species, or 8 if the rates "
       "are not linear)",
       "foodweb assemble three-levels.fw --among N",
       {analysis({{"among", "A,B", "the species to assemble (default: all); the rest are always there", repeatable},
                  density}),
        model, run, output("table (default), csv, json or dot"), figures, machine}},
      {"plot",
       "RESULT.json",
       "redraw a stored result without running it again",
       "foodweb plot result.json --plot bars.svg",
       {output("svg (default), table, csv, json or dot"), figures}},
      {"plugins",
       "",
       "list each scheme and functional response, with its options, citation and file",
       "foodweb plugins",
       {{"Plugins", true, {plugin}}}},
  };
}

}  // namespace

const std::vector<CommandSyntax>& command_syntax() {
  static const std::vector<CommandSyntax> commands = describe_commands();
  return commands;
}

}  // namespace foodweb
