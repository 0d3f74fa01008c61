#include <unistd.h>

#include "tests/output/samples.hpp"
#include "tests/output/scratch.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace samples;

namespace {

/// The path of a browser, or nothing.
std::string find_chromium() {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (::access((folder + "/chromium").c_str(), X_OK) == 0) return folder + "/chromium";
  }
  WARN("chromium is not on PATH, so nothing was opened in a browser");
  return {};
}

/// Runs `script` in a page that shows the others in frames, and gives the text that it returns.
std::string browse(const std::string& chromium, const std::vector<std::string>& pages, const std::string& script) {
  const Scratch folder;
  std::ofstream index(folder.path / "index.html");
  index << "<meta charset=utf-8><body>";
  for (std::size_t i = 0; i < pages.size(); ++i) {
    std::ofstream(folder.path / fmt::format("{}.html", i)) << pages[i];
    index << fmt::format("<iframe width=1100 height=800 src={}.html></iframe>", i);
  }
  index
      << "<script>onload = () => { const pages = [...document.querySelectorAll('iframe')].map(f => f.contentDocument);"
      << "document.body.textContent = (() => {" << script << "})(); };</script>" << std::flush;
  const std::string command = fmt::format(
      "'{0}' --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
      "--disable-component-update --disable-sync --allow-file-access-from-files {1} --user-data-dir='{2}/profile' "
      "--dump-dom 'file://{2}/index.html' > '{2}/dom' 2> '{2}/log'",
      chromium, ::geteuid() == 0 ? "--no-sandbox" : "", folder.path.string());
  const int status = std::system(command.c_str());  // NOLINT(bugprone-command-processor)
  INFO(content_of(folder.path / "log"));
  REQUIRE(status == 0);
  const std::string dom = content_of(folder.path / "dom");
  REQUIRE_THAT(dom, !Contains("<script>"));
  const std::size_t start = dom.find("<body>") + 6;
  return dom.substr(start, dom.rfind("</body>") - start);
}

}  // namespace

TEST_CASE("The report holds all that a reader needs, and asks for nothing") {
  Result result = decomposition(2);
  result.provenance.arguments.insert(result.provenance.arguments.end(), {"it's", ""});
  const std::string page = drawn(result, {}, write_report);
  const auto part = GENERATE("N[1] can invade", "N[2] cannot invade", "collapses in 3 of 500", "P dies out", ">0.1593<",
                             "Trophic level", "dR/dt = R * (1 - R)", "A citation.", "param σ = 0.55", "foodweb 0.1.0",
                             R"(foodweb decompose 'my web.fw' --set 'Y=[1,2]' 'it'\''s' '')", "1.5, 0");
  CHECK_THAT(page, Contains(part));
  CHECK_THAT(page, !Contains("<script") && !Contains(" src=") && !Contains("href=") && !Contains("url("));
}

TEST_CASE("Text stays text in the report") {
  PlotOptions options;
  options.title = hostile;
  CHECK_THAT(drawn(with_hostile_text(decomposition(2)), options, write_report),
             Contains("&lt;b&gt;&amp;&quot;&lt;/script&gt;") && !Contains("<b>") && !Contains("</script>") &&
                 !Contains("\x1b"));
}

TEST_CASE("A browser shows the report's figure and numbers") {
  const std::string chromium = find_chromium();
  if (chromium.empty()) return;
  const std::string seen = browse(chromium, {drawn(with_hostile_text(decomposition(2)), {}, write_report)}, R"(
    const page = pages[0];
    const size = element => element.getBoundingClientRect();
    const bars = [...page.querySelectorAll('#figure rect')].filter(bar => bar.querySelector('title'));
    return ['bars ' + bars.filter(bar => size(bar).width > 10 && size(bar).height > 1).length,
            'web ' + (size(page.querySelector('#web svg')).height > 200),
            'markup ' + page.querySelectorAll('b, script').length,
            'label ' + page.querySelector('#figure').textContent.includes('<b>&"</' + 'script>'),
            page.querySelector('table').innerText].join(';');)");
  CHECK_THAT(seen, StartsWith("bars 12;web true;markup 0;label true;") && Contains("N[1]\tinvader\t0.1493") &&
                       Contains("N[2]\ttotal\t-0.0521"));
}

TEST_CASE("In a browser, no text of any figure overlaps or is clipped") {
  const std::string chromium = find_chromium();
  if (chromium.empty()) return;
  std::string page = "<!DOCTYPE html><meta charset=utf-8>";
  const std::vector<Sample> all = gallery();
  for (const auto& [kind, result, options] : all) page += "<div id=" + kind + ">" + drawn(result, options) + "</div>";
  const std::string seen = browse(chromium, {page}, R"(
    const ruler = document.createElement('canvas').getContext('2d');
    ruler.font = '1000px ' + pages[0].querySelector('svg').getAttribute('font-family');
    if (Math.abs(ruler.measureText('0').width - 556) > 2) return 'no font';
    const faults = [];
    const figures = pages[0].querySelectorAll('svg');
    for (const figure of figures) {
      const frame = figure.getBoundingClientRect();
      const texts = [...figure.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
      texts.forEach(([words, a], i) => {
        const fault = what => faults.push(`; ${figure.parentNode.id}: '${words}' ${what}`);
        if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) fault('is clipped');
        // A line's box is taller than its letters.
        for (const [other, b] of texts.slice(0, i)) {
          if (a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom) fault('meets ' + other);
        }
      });
    }
    return figures.length + faults.join('');)");
  if (seen == "no font") {
    WARN("neither Helvetica, Arial nor Liberation Sans is installed, so the text was not measured");
    return;
  }
  CHECK(seen == std::to_string(all.size()));
}
