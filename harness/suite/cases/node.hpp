// Reads the values of docs/writing-cases.md out of a case file. Whatever is wrong becomes an InputError with its place.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/suite/cases/expression.hpp"
#include "harness/suite/cases/json_value.hpp"
#include "harness/suite/cases/values.hpp"

namespace kernalkit {

constexpr std::int64_t max_cycles = 20'000'000'000;  // over five hours of a C64's time
constexpr std::size_t max_bytes_in_value = std::size_t{16} << 20;

// What the nodes of one case share.
struct Scope {
    Symbols symbols;
    std::size_t& room;  // bytes that the file may still unfold to

    void spend(std::size_t bytes, const JsonValue& place) const;
};

class Node {
public:
    Node(const JsonValue& value, const Scope& scope) : value_(&value), scope_(&scope) {}

    const JsonValue& json() const { return *value_; }
    const Symbols& symbols() const { return scope_->symbols; }
    [[noreturn]] void fail(std::string_view cause) const { value_->fail(cause); }

    // Charges memory that is made from this value to the limit on what one file may unfold to.
    void spend(std::size_t bytes) const { scope_->spend(bytes, *value_); }

    bool is_flag() const { return value_->type == JsonValue::Type::boolean; }
    bool is_string() const { return value_->type == JsonValue::Type::string; }
    bool is_list() const { return value_->type == JsonValue::Type::list; }
    bool is_object() const { return value_->type == JsonValue::Type::object; }
    bool is_word(std::string_view word) const;  // this string, in any letter case

    bool flag() const;
    const std::string& string() const;
    std::int64_t number(std::int64_t min, std::int64_t max) const;
    double real(double min, double max) const;
    std::uint8_t byte() const;
    std::uint16_t address() const;
    std::int64_t cycles() const { return number(0, max_cycles); }
    Expected expected(std::int64_t max = max_cycles) const;
    Range range() const;
    Target target() const;
    Bytes bytes() const;
    Bytes text() const;
    std::filesystem::path path() const;  // relative to the case file
    Bytes file_contents() const;

    // Whether this is an object that states a condition on a number, as opposed to Bytes.
    bool is_condition() const;

    // The value that goes with this string: node.choice<Cia>({{"old", Cia::old}, {"new", Cia::new}}).
    template <typename Value>
    Value choice(std::initializer_list<std::pair<std::string_view, Value>> options) const {
        std::vector<std::string_view> words;
        for (const auto& option : options) words.push_back(option.first);
        return options.begin()[index_among(words)].second;
    }
    std::size_t index_among(const std::vector<std::string_view>& words) const;

    std::vector<Node> items() const;
    std::vector<Node> one_or_many() const;  // a list's items, or else this value alone

    // The members of an object whose keys are data, such as addresses or file names. For fixed keys, see Members.
    std::vector<Node> entries() const;
    Node key() const;  // this member's key, as a string value

    // Runs `read` on a string of this node, and gives this node's place to any NotationError.
    template <typename Read>
    auto noting_place(Read read) const {
        try {
            return read();
        } catch (const NotationError& error) {
            fail(error.what());
        }
    }

private:
    void require(JsonValue::Type type, std::string_view wanted) const;
    std::int64_t evaluate_within(std::string_view expression, std::int64_t min, std::int64_t max) const;
    std::int64_t within(std::int64_t value, std::int64_t min, std::int64_t max) const;
    Bytes piece() const;

    const JsonValue* value_;
    const Scope* scope_;
    std::shared_ptr<const JsonValue> made_up_;  // keeps the result of key() alive
};

// An object with fixed keys. Ask for every key that may be there, then finish() refuses the others.
class Members {
public:
    explicit Members(Node object);

    std::optional<Node> take(std::string_view key);
    Node require(std::string_view key);
    void finish() const;

private:
    Node object_;
    std::vector<Node> members_;
    std::vector<std::string> known_;
};

}  // namespace kernalkit
