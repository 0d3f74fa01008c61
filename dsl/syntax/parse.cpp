#include "dsl/syntax/parse.hpp"

#include <FwLexer.h>

#include <mutex>

#include "dsl/syntax/tokens.hpp"
#include "dsl/text/decode.hpp"
#include "dsl/text/limits.hpp"

namespace foodweb::syntax {
namespace {

// All of ANTLR's lexers and parsers fill one cache, and runtime 4.9 does not guard every use of it.
std::mutex antlr_mutex;

/// `only_line`, unless 0, is the line number for the whole of a text from the command line.
Tokens scan(const std::string& text, std::uint32_t only_line) {
  const std::u32string characters = to_characters(text);
  antlr4::ANTLRInputStream stream(text);
  grammar::FwLexer lexer(&stream);
  lexer.removeErrorListeners();
  Tokens tokens;
  while (tokens.empty() || tokens.back().type != end_of_text) {
    const auto token = lexer.nextToken();
    const std::size_t start = std::min(token->getStartIndex(), characters.size());
    const auto spelling = std::u32string_view(characters).substr(start, token->getStopIndex() + 1 - start);
    Span span{static_cast<std::uint32_t>(token->getLine()),
              static_cast<std::uint32_t>(token->getCharPositionInLine() + 1),
              static_cast<std::uint32_t>(spelling.size())};
    if (only_line != 0) span = {only_line, static_cast<std::uint32_t>(start + 1), span.length};
    if (token->getType() == Fw::RANGE_START) {
      tokens.push_back(
          {Fw::NUMBER, {span.line, span.column, span.length - 2}, to_utf8(spelling.substr(0, span.length - 2))});
      tokens.push_back({Fw::RANGE, {span.line, span.column + span.length - 2, 2}, ".."});
    } else {
      tokens.push_back({token->getType(), span, to_utf8(spelling)});
    }
    if (tokens.size() > limits::tokens)
      throw Diagnostic(say::over_limit, span, limits::tokens, "words and signs in a model");
    if (token->getType() == Fw::NAME && span.length > limits::name_length) {
      throw Diagnostic(say::over_limit, span, limits::name_length, "characters in a name");
    }
  }
  return tokens;
}

/// Gives up a statement at its first error, and goes on with the next.
class SkipStatement : public antlr4::DefaultErrorStrategy {
 public:
  SkipStatement(const Tokens& tokens, Report& report) : tokens_(tokens), report_(report) {}

  void sync(antlr4::Parser* /*parser*/) override {}
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { throw antlr4::InputMismatchException(parser); }

  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    if (std::exchange(unwinding_, true) || report_.full()) return;
    const std::size_t position = error.getOffendingToken()->getTokenIndex();
    if (tokens_[position].type == Fw::BROKEN) return;
    std::vector<std::size_t> expected;
    if (position == parser->getCurrentToken()->getTokenIndex()) {
      for (const auto type : parser->getExpectedTokens().toList()) expected.push_back(static_cast<std::size_t>(type));
    }
    report_.add(explain(tokens_, position, expected));
  }

  void recover(antlr4::Parser* parser, std::exception_ptr error) override {
    const antlr4::ParserRuleContext& rule = *parser->getContext();
    if (rule.parent == nullptr) return;
    if (rule.getRuleIndex() != Fw::RuleStatement) std::rethrow_exception(error);
    unwinding_ = false;
    antlr4::TokenStream& stream = *parser->getTokenStream();
    for (int depth = 0; stream.LA(1) != end_of_text;) {
      const std::size_t type = stream.LA(1);
      stream.consume();
      depth += type == Fw::LEFT_BRACE ? 1 : type == Fw::RIGHT_BRACE ? -1 : 0;
      if (type == Fw::END && depth == 0 && !report_.full()) break;
    }
  }

 private:
  const Tokens& tokens_;
  Report& report_;
  bool unwinding_ = false;
};

/// Refuses deep nesting before it can exhaust the stack.
class NestingLimiter : public Fw {
 public:
  NestingLimiter(antlr4::TokenStream* stream, const Tokens& tokens) : Fw(stream), tokens_(tokens) {}

  void enterRule(antlr4::ParserRuleContext* rule, std::size_t state, std::size_t index) override {
    if (index == RuleBlock || index == RuleChoice) {
      std::size_t depth = 0;
      for (const antlr4::tree::ParseTree* outer = rule; outer != nullptr; outer = outer->parent) {
        if (dynamic_cast<const antlr4::RuleContext&>(*outer).getRuleIndex() == index) ++depth;
      }
      check(depth);
    }
    Fw::enterRule(rule, state, index);
  }
  using Fw::enterRecursionRule;
  void enterRecursionRule(antlr4::ParserRuleContext* rule, std::size_t state, std::size_t index,
                          int precedence) override {
    check(++depth_);
    Fw::enterRecursionRule(rule, state, index, precedence);
  }
  void unrollRecursionContexts(antlr4::ParserRuleContext* parent) override {
    --depth_;
    Fw::unrollRecursionContexts(parent);
  }

 private:
  void check(std::size_t depth) {
    if (depth <= limits::nesting) return;
    throw Diagnostic(say::too_deep, tokens_[getCurrentToken()->getTokenIndex()].span, "brackets, operators or blocks",
                     limits::nesting);
  }

  const Tokens& tokens_;
  std::size_t depth_ = 0;  // of expressions
};

/// Hands the tokens from `tokenise`, and a parser for them, to `use`. The parse tree lives only as long as that call.
void with_parser(Report& report, const auto& tokenise, const auto& use) try {
  const std::scoped_lock lock(antlr_mutex);
  const Tokens tokens = tokenise();
  antlr4::ListTokenSource source(vector_of(tokens, [](const Token& token) -> std::unique_ptr<antlr4::Token> {
    return std::make_unique<antlr4::CommonToken>(token.type);
  }));
  antlr4::CommonTokenStream stream(&source);
  NestingLimiter parser(&stream, tokens);
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<SkipStatement>(tokens, report));
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  use(tokens, parser);
} catch (const Diagnostic& diagnostic) {
  report.add(diagnostic);
}

Block parse_statements(const std::string& text, std::uint32_t only_line, Report& report) {
  Block block;
  const auto tokenise = [&] { return lay_out(scan(text, only_line), report); };
  with_parser(report, tokenise,
              [&](const Tokens& tokens, Fw& parser) { block = convert(*parser.file(), tokens, report); });
  return block;
}

/// Whether a second assignment follows a comma or a semicolon, as in "a=1,b=2".
bool holds_several(const std::string& setting) {
  int depth = 0;
  for (std::size_t k = 0; k < setting.size(); ++k) {
    const char c = setting[k];
    if (c == '(' || c == '[') ++depth;
    if (c == ')' || c == ']') --depth;
    if (depth == 0 && (c == ',' || c == ';')) return setting.find('=', k) != std::string::npos;
  }
  return false;
}

}  // namespace

Block parse_model(const std::string& text, Report& report) { return parse_statements(text, 0, report); }

std::optional<Statement> parse_setting(const std::string& text, Report& report) {
  const std::uint32_t line = report.add_text("--set", text);
  const Diagnostic malformed(say::bad_setting, {line, 1, static_cast<std::uint32_t>(text.size())});
  const bool several = holds_several(text);
  if (several || text.find('=') == std::string::npos) {
    report.add(malformed.hinting(several ? "Repeat --set for each parameter, as in --set a=1 --set b=2." : ""));
    return std::nullopt;
  }
  Block block = parse_statements(text, line, report);
  if (block.size() == 1 && block[0].kind == Statement::Kind::assignment && block[0].values.size() == 1) {
    return std::move(block[0]);
  }
  if (!block.empty() || report.empty()) report.add(malformed);
  return std::nullopt;
}

std::optional<Node> parse_condition(const std::string& text, Report& report) {
  const auto tokenise = [&] {
    Tokens tokens = scan(text, report.add_text("--require", text));
    std::erase_if(tokens, [](const Token& token) { return token.type == Fw::NEWLINE; });
    for (Token& token : tokens) {
      if (is_statement_word(token.type)) token.type = Fw::NAME;
    }
    return tokens;
  };
  std::optional<Node> node;
  with_parser(report, tokenise, [&](const Tokens& tokens, Fw& parser) {
    Fw::ConditionContext& condition = *parser.condition();
    if (!condition.exception) node = convert(*condition.expression(), tokens, report);
  });
  return node;
}

}  // namespace foodweb::syntax
