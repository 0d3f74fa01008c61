#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

/// A's invasion rate is a - b^2, plus the mean of the noise.
const std::string parabola = R"(param a = 1
    param b = 0
    param sd = 0
    param n = 1
    param rho = 0
    noise z, w ~ normal(0, sd)
    correlate z, w = rho
    species A { initial = 1; growth = a - b^2 + z + w + sum(j - 1 for j in 1..n) - A }
    species B { initial = 1; growth = b - B }
    guild A, B
    run { steps = 200; replicates = 3 }
)";

}  // namespace

TEST_CASE("a sweep covers its grid in order, with round values") {
  const Table grid =
      Model(parabola).table("sweep m.fw --vary a=0.5:0.6:3 --vary b=0,2 --invader A").where("term", "invader");
  CHECK(grid.header == std::vector<std::string>{"a", "b", "species", "term", "mean", "sd", "se", "replicates"});
  CHECK(grid.texts("a") == std::vector<std::string>{"0.5", "0.5", "0.55", "0.55", "0.6", "0.6"});
  CHECK_THAT(grid.column("mean"), ApproxEach({0.5, -3.5, 0.55, -3.45, 0.6, -3.4}));
}

TEST_CASE("every point of a sweep is what a single run gives, under the same noise") {
  const Model model(parabola);
  const Table grid = model.table("sweep m.fw --vary sd=0.1,0.4 --vary n=1,3 --vary rho=-0.5,1 --replicates 7");
  const Table single = model.table("invade m.fw --set sd=0.4 --set n=3 --set rho=-0.5 --replicates 7");
  CHECK_THAT(grid.where("sd.1", "0.4").where("n", "3").where("rho", "-0.5").column("mean"),
             ApproxEach(single.column("mean")).margin(1e-12));
  CHECK(single.value("A", "invader") == Approx(4).margin(0.1));
}

TEST_CASE("a design's rows are points, however Excel saved them") {
  const Model model(parabola);
  model.write("design.csv",
              "\xEF\xBB\xBF"
              "A;b\r\n0,5;1\r\n2;0,5\r\n");
  CHECK_THAT(model.table("sweep m.fw --design design.csv --invader A").where("term", "invader").column("mean"),
             ApproxEach({-0.5, 1.75}));
  model.write("gap.csv", "a,b\n1,NA\n");
  CHECK_THAT(model.foodweb("sweep m.fw --design gap.csv").err, Contains("gap.csv:2:"));
  model.write("odd.csv", "a,bb\n1,2\n");
  CHECK_THAT(model.foodweb("sweep m.fw --design odd.csv").err, Contains("no parameter 'bb'"));
}

TEST_CASE("a point that fails is marked, and the rest go on") {
  const Finished run = Model(parabola).foodweb("sweep m.fw --format csv --invader A --vary " +
                                               std::string(GENERATE("sd=0,-1,0.1", "n=1,1.5,2")));
  const Table grid = Table(run.out).where("term", "invader");
  CHECK(run.status == 1);
  CHECK(grid.column("replicates") == std::vector<double>{3, 0, 3});
  CHECK(grid.texts("mean")[1] == "NA");
  CHECK_THAT(run.err, Contains("m.fw:") && Contains("This is at") && Contains("3 of 9 runs failed"));
}

TEST_CASE("one seed gives the same bytes on any number of threads") {
  const std::string command = GENERATE("decompose $SOURCE/models/diamond.fw --steps 300 --burn-in 100 --replicates 50",
                                       "sweep $SOURCE/models/annual-plants.fw --scheme environment-competition --vary "
                                       "s=0.5:0.9:7 --steps 300 --burn-in 100 --replicates 5");
  const Sandbox box;
  const Finished one = box.foodweb(command + " --format json --threads 1");
  REQUIRE(one.status == 0);
  CHECK(box.foodweb(command + " --format json --threads 2").out == one.out);
  CHECK(box.foodweb(command + " --format json --threads 5").out == one.out);
}

TEST_CASE("replicate k does not depend on how many there are") {
  const std::string command = "decompose $SOURCE/models/diamond.fw --steps 300 --burn-in 100 --each --replicates ";
  const Table few = Sandbox().table(command + "2").where("replicate", "2");
  CHECK(few.rows.size() == 12);
  CHECK(few.rows == Sandbox().table(command + "37").where("replicate", "2").rows);
}

TEST_CASE("boundary finds each crossing, and says when there is none or several") {
  const Model model(parabola);
  const Table roots = model.table("boundary m.fw --invader A --solve b=0:3 --vary a=2,4,-1");
  CHECK(roots.where("a", "2").value("A", "b") == Approx(std::sqrt(2)).epsilon(1e-6));
  CHECK(roots.where("a", "4").value("A", "b") == Approx(2).epsilon(1e-6));
  CHECK(std::isnan(roots.where("a", "-1").value("A", "b")));
  CHECK_THAT(model.foodweb("boundary m.fw --invader A --solve b=2:3").err, Contains("has no crossing"));
  const Finished twice = model.foodweb("boundary m.fw --invader A --solve b=-2:2 --format csv");
  CHECK_THAT(Table(twice.out).column("mean"), ApproxEach({-1, 1}).epsilon(1e-6));
  CHECK_THAT(twice.err, Contains("several times"));
}

TEST_CASE("a boundary's uncertainty is the rate's, over its slope") {
  const Table root = Model(parabola).table("boundary m.fw --invader A --solve b=0:3 --set sd=1 --replicates 200");
  const double expected = std::sqrt(2.0 / (100 * 200)) / 2;
  CHECK(root.value("A", "b", "se") == Approx(expected).epsilon(0.2));
  CHECK(root.value("A", "b") == Approx(1).margin(4 * expected));
}

TEST_CASE("search maximises the lowest invasion rate under its conditions, and prints a scenario that works") {
  const Model model(parabola);
  const std::string command =
      "search m.fw --goal invasion --vary a=0:3 --vary b=0:2 --require 'a + b < 3' --replicates 1 --steps 20";
  const Table best = model.table(command);
  CHECK(best.value("guild", "lowest_invasion_rate") == Approx(1).margin(0.01));
  CHECK(best.value("guild", "a") + best.value("guild", "b") < 3);
  const std::string printed = model.foodweb(command).out;
  const std::size_t start = printed.find("scenario found {");
  model.write("found.fw", parabola + printed.substr(start, printed.find('}', start) + 1 - start));
  CHECK(model.table("invade found.fw --scenario found").value("B", "invader") == Approx(best.value("guild", "b")));
}

TEST_CASE("search says so when it finds nothing, or cannot start") {
  const Model model(parabola);
  const Finished run = model.foodweb("search m.fw --vary b=-2:-1 --generations 2");
  CHECK_THAT(run.err, Contains("found nothing in 2 generations"));
  CHECK_THAT(run.out, !Contains("scenario found"));
  CHECK(model.foodweb("search m.fw --vary b=0:1 --require 'b > 2'").status == 2);
}

TEST_CASE("assembly by simulation finds the graph that the equilibria give") {
  const Model model(R"(param sd = 0
      noise z ~ normal(0, sd)
      species A { initial = 0.1; growth = 1 + z - A - 0.5 * B - P }
      species B { initial = 0.1; growth = 1 - 1.2 * A - B - 0.2 * P }
      species P { initial = 0.1; growth = -0.2 + 0.5 * A + 0.1 * B - 0.1 * P })");
  const std::string among = GENERATE("", " --among A,B");
  const Table exact = model.table("assemble m.fw" + among);
  const Table simulated = model.table("assemble m.fw --set sd=0.01 --replicates 4" + among);
  CHECK(exact.texts("term") == simulated.texts("term"));
  CHECK_THAT(simulated.column("mean"), ApproxEach(exact.column("mean")).margin(2e-3));
  CHECK_THAT(model.foodweb("assemble m.fw --set sd=0.01 --replicates 4").err, Contains("unstable ones may be missing"));
}

TEST_CASE("assemble states its limit") {
  const Finished run =
      Model("for j in 1..13 { species N[j] { initial = 1; growth = 1 - N[j] } }").foodweb("assemble m.fw");
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("at most 12 species") && Contains("--among"));
}

TEST_CASE("a checkpoint cut off at any byte resumes to the same result") {
  const Model model(parabola);
  const std::string command =
      GENERATE("sweep m.fw --set sd=1 --vary a=0:1:20", "search m.fw --vary b=-2:-1 --generations 3") +
      std::string(" --format json");
  const std::string whole = model.foodweb(command).out;
  CHECK(model.foodweb(command + " --checkpoint log").out == whole);
  const std::string log = model.read("log");
  for (const std::size_t lost : {std::size_t{0}, std::size_t{3}, log.size() / 2}) {
    model.write("log", log.substr(0, log.size() - lost));
    CHECK(model.foodweb(command + " --checkpoint log").out == whole);
    CHECK(model.read("log") == log);
  }
}

TEST_CASE("a checkpoint of other work is refused and left as it is") {
  const Model model(parabola);
  model.write("other.fw", parabola + "# changed\n");
  REQUIRE(model.foodweb("sweep m.fw --vary a=1,2 --checkpoint log").status == 0);
  const std::string log = model.read("log");
  const auto [rest, reason] =
      GENERATE(table<std::string, std::string>({{"other.fw --vary a=1,2", "the model"},
                                                {"m.fw --vary a=1,3", "what is varied"},
                                                {"m.fw --vary a=1,2 --seed 2", "the seed"},
                                                {"m.fw --vary a=1,2 --set b=1", "the parameters"}}));
  const Finished run = model.foodweb("sweep --checkpoint log " + rest);
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("differs in " + reason));
  CHECK(model.read("log") == log);
}

TEST_CASE("a file that is no checkpoint, or one from a later format, is left alone") {
  const Model model(parabola);
  const auto [text, reason] =
      GENERATE(table<std::string, std::string>({{"my thesis\n", "is not a foodweb checkpoint"},
                                                {"foodweb checkpoint, format_version 2\n", "format version 2"}}));
  model.write("log", text);
  CHECK_THAT(model.foodweb("invade m.fw --checkpoint log").err, Contains(reason));
  CHECK(model.read("log") == text);
}

TEST_CASE("a stored checkpoint of format 1 is read, and not computed again") {
  const Sandbox box;
  box.shell("cp $SOURCE/tests/framework/stored/* .");
  const std::string before = box.read("format-1.checkpoint");
  const Finished run = box.foodweb("sweep format-1.fw --vary r=0.1,0.2 --checkpoint format-1.checkpoint --format csv");
  CHECK(run.out == box.read("format-1.csv"));
  CHECK_THAT(run.err, Contains("the resident B dies out"));
  CHECK(box.read("format-1.checkpoint") == before);
}

TEST_CASE("a swept exponent gives the invasion rates of single runs") {
  const Model model(R"(param m = 0
      species A { initial = 1; growth = 0.5 - A^m }
      species B { initial = 0; derivative = 3 * B^(m + 1) - B }
      guild A, B)");
  const Table grid = model.table("sweep m.fw --vary m=0,0.5,2 --steps 4 --set m=1 --guild A").where("term", "invader");
  CHECK_THAT(grid.column("mean"), ApproxEach({-0.5, 0.5, 0.5}));
  CHECK_THAT(model.table("sweep m.fw --vary m=0,1 --steps 4 --guild B").where("term", "invader").column("mean"),
             ApproxEach({2, -1}));
}

TEST_CASE("assembly does not depend on the units of abundance") {
  const Model model(R"(param K = 1
      species R { initial = K; growth = 1 - R / K - 0.1 * (C + D) }
      species C { initial = 1; growth = R / K - 0.2 - 0.1 * C }
      species D { initial = 1; growth = R / K - 0.3 - 0.1 * D }
      guild C, D)");
  const std::string command = GENERATE("assemble m.fw", "decompose m.fw --scheme niche-overlap");
  CHECK_THAT(model.table(command + " --set K=1e17").column("mean"), ApproxEach(model.table(command).column("mean")));
}

TEST_CASE("a saddle among the residents is not invaded as if they stayed there") {
  const Model model(R"(species A { initial = 0.1; growth = 0.8 - A - B - C }
      species B { initial = 1; growth = 1 - B - 2 * C - A }
      species C { initial = 0.1; growth = 1 - C - 2 * B - A }
      guild A, B, C)");
  CHECK_THAT(model.foodweb("assemble m.fw --among A").err, Contains("no single equilibrium"));
  CHECK(
      model.table("decompose m.fw --scheme niche-overlap").where("species", "A").where("term", "invader").rows.empty());
}

TEST_CASE("assembly by simulation sees a slow exclusion") {
  const Model model(R"(time discrete
      species A { initial = 0.5; next = A * 2 / (1 + A + B) }
      species B { initial = 0.5; next = B * 1.998 / (1 + A + B) })");
  CHECK_THAT(model.foodweb("assemble m.fw --format json").out,
             !Contains("into_A:B") && Contains("into_B") && Contains("not permanent"));
}

TEST_CASE("a parasitoid invades where its rival is at zero") {
  const Model model(R"(time discrete
      species H { initial = 1; survival = 2 / (1 + H) }
      species P { initial = 0.1 }
      species Q { initial = 0 }
      P eats H : nicholson_bailey(attack = 2)
      Q eats H : nicholson_bailey(attack = 0.3))");
  CHECK(model.table("invade m.fw --invader P").value("P", "invader") == Approx(std::log(2)));
}
