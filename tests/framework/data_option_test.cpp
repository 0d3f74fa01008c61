// --data, which reads another file in place of one of the model's.
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

struct Weather : Model {
  Weather()
      : Model(R"(time discrete
      data rain = series(file = "in/weather.csv", column = "mm", mode = "resample")
      data heat = series(file = "in/weather.csv", column = "degrees", mode = "resample")
      species Wet { initial = 0; next = rain }
      species Hot { initial = 0; next = heat })") {
    shell("mkdir in");
    write("in/weather.csv", "mm,degrees\n1,10\n2,20\n3,30\n");
    write("other.csv", "mm,degrees\n-1,-10\n-2,-20\n-3,-30\n");
    write("doubled.csv", "mm,degrees\n2,20\n4,40\n6,60\n");
  }
};

std::vector<double> doubled(std::vector<double> values) {
  for (double& value : values) value *= 2;
  return values;
}

}  // namespace

TEST_CASE("the option --data replaces a file or one series, and a seed still draws the same rows") {
  const Weather model;
  const std::string simulate = "simulate m.fw --steps 30 ";
  const Table usual = model.table(simulate);
  for (const std::string name : {"weather.csv", "in/weather.csv", "rain"}) {
    const Table changed = model.table(simulate + "--data " + name + "=doubled.csv");
    CHECK(changed.column("Wet") == doubled(usual.column("Wet")));
    CHECK(changed.column("Hot") == (name == "rain" ? usual.column("Hot") : doubled(usual.column("Hot"))));
  }
  const Table both =
      model.table(simulate + "--data weather.csv=other.csv --data rain=doubled.csv --data heat=doubled.csv");
  CHECK(both.column("Wet") == doubled(usual.column("Wet")));
  model.shell("rm -r in");
  CHECK(model.table(simulate + "--data weather.csv=doubled.csv").column("Hot") == doubled(usual.column("Hot")));
  CHECK_THAT(model.foodweb("equations m.fw --data weather.csv=doubled.csv").out, Contains("mm of doubled.csv"));
}

TEST_CASE("a --data that would go unused or be overwritten is refused") {
  const auto [options, cause] = GENERATE(table<std::string, std::string>({
      {"--data rian=other.csv", "Did you mean 'rain'"},
      {"--data rain=none.csv", "cannot read 'none.csv'"},
      {"--data other.csv", "not of the form --data NAME=FILE"},
      {"--data rain=", "needs a file"},
      {"--data rain=other.csv --data rain=doubled.csv", "--data rain is given twice"},
      {"--data rain=other.csv --output other.csv", "would overwrite other.csv, which is the data rain"},
  }));
  const Finished run = Weather().foodweb("simulate m.fw " + options);
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains(cause));
}
