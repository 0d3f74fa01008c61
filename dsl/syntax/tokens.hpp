// The steps of parsing. Only this folder sees ANTLR.
#pragma once

#include <FwParser.h>

#include <string>
#include <vector>

#include "dsl/syntax/tree.hpp"
#include "dsl/text/diagnostic.hpp"

namespace foodweb::syntax {

using Fw = grammar::FwParser;

struct Token {
  std::size_t type = 0;
  Span span;
  std::string text;
};
using Tokens = std::vector<Token>;

inline constexpr std::size_t end_of_text = antlr4::Token::EOF;

// These rely on the order of the grammar's lexer rules.
inline bool is_reserved(std::size_t type) { return type >= Fw::FOR && type <= Fw::T; }
inline bool is_statement_word(std::size_t type) { return type >= Fw::WEB && type <= Fw::SCHEME; }
inline bool is_joining_sign(std::size_t type) { return type >= Fw::PLUS && type <= Fw::COMMA; }

/// Puts BEGIN and END round each statement, drops the line ends, and reports brackets that do not pair up.
Tokens lay_out(const Tokens& tokens, Report& report);

/// What is wrong at a token that the parser cannot take. `expected` may be empty.
Diagnostic explain(const Tokens& tokens, std::size_t position, const std::vector<std::size_t>& expected);

Block convert(Fw::FileContext& file, const Tokens& tokens, Report& report);
Node convert(Fw::ExpressionContext& expression, const Tokens& tokens, Report& report);

}  // namespace foodweb::syntax
