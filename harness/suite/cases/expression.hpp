// Numbers as case files spell them: "$ffd2", "0xFFD2", "%101", "'A'", "buffer+40*2", "<label".
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace kernalkit {

class Labels;

// A fault within one string of a case file. Whoever knows the string's place turns it into an InputError.
struct NotationError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct UnknownLabel : NotationError {
    using NotationError::NotationError;
};

// Names for numbers. A name may be written in any letter case, unless two names differ only in that.
class Symbols {
public:
    explicit Symbols(const Symbols* outer = nullptr) : outer_(outer) {}

    void define(std::string_view name, std::int64_t value);
    void fall_back_on(const Labels& labels) { labels_ = &labels; }
    std::optional<std::int64_t> find(std::string_view name) const;

    struct Symbol {
        std::string name;
        std::int64_t value;
    };
    // Those defined here, without the outer ones.
    std::vector<Symbol> own() const;

private:
    const Symbols* outer_;
    const Labels* labels_ = nullptr;
    std::multimap<std::string, Symbol> by_lower_case_;
};

bool is_label_name(std::string_view text);

// `*` as a term stands for the symbol of that name, which the assembler defines.
std::int64_t evaluate(std::string_view expression, const Symbols& symbols);

}  // namespace kernalkit
