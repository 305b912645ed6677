#include "harness/suite/cases/node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "harness/suite/cases/assembler.hpp"
#include "harness/suite/cases/case_text.hpp"
#include "harness/suite/cases/unicode.hpp"

namespace kernalkit {
namespace {

using Type = JsonValue::Type;

constexpr std::int64_t last_address = 0xffff;
constexpr std::int64_t largest_seed = 0xffffffff;
constexpr std::size_t longest_quotation = 60;

std::string in_quotes(std::string_view text) {
    return fmt::format("\"{}{}\"", printable(text.substr(0, longest_quotation)),
                       text.size() > longest_quotation ? "..." : "");
}

std::string describe(const JsonValue& value) {
    switch (value.type) {
        case Type::null: return "null";
        case Type::boolean: return value.integer != 0 ? "true" : "false";
        case Type::integer: return std::to_string(value.integer);
        case Type::real: return fmt::format("{:#}", value.real);
        case Type::string: return in_quotes(value.text);
        case Type::list: return "a list";
        case Type::object: break;
    }
    return "an object";
}

std::size_t edit_distance(std::string_view one, std::string_view other) {
    std::vector<std::size_t> row(other.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : one) {
        std::size_t diagonal = row[0]++;
        for (std::size_t column = 1; column < row.size(); ++column) {
            const std::size_t replaced = diagonal + (letter == other[column - 1] ? 0 : 1);
            diagonal = std::exchange(row[column], std::min({replaced, row[column] + 1, row[column - 1] + 1}));
        }
    }
    return row.back();
}

// The end of a message about an unknown word: the nearest known one, or else all of them.
template <typename Words>
std::string suggestion(std::string_view word, const Words& known) {
    const std::string lowered = lower_case(word.substr(0, longest_quotation));
    const auto distance = [&](std::string_view candidate) { return edit_distance(lowered, candidate); };
    const auto nearest = std::ranges::min_element(known, {}, distance);
    if (nearest != known.end() && distance(*nearest) <= std::min<std::size_t>(2, lowered.size() / 2)) {
        return fmt::format("did you mean \"{}\"?", *nearest);
    }
    return fmt::format("known here: {}", fmt::join(known, ", "));
}

Bytes parse_hex(std::string_view text) {
    Bytes bytes;
    for (text = trimmed(text); !text.empty(); text = trimmed(text.substr(2))) {
        std::uint8_t byte = 0;
        if (text.size() < 2 || std::from_chars(text.data(), text.data() + 2, byte, 16).ptr != text.data() + 2) {
            throw NotationError(fmt::format("expected pairs of hex digits at {}", in_quotes(text)));
        }
        bytes.push_back(byte);
    }
    return bytes;
}

void check_size(const Node& node, std::size_t size) {
    if (size > max_bytes_in_value) node.fail(fmt::format("a value may have {} bytes at most", max_bytes_in_value));
}

Bytes repeated_bytes(const Node& pattern, const Node& count) {
    const Bytes once = pattern.bytes();
    const std::size_t size = once.size() * count.number(0, max_bytes_in_value);
    check_size(count, size);
    Bytes bytes;
    while (bytes.size() < size) bytes.insert(bytes.end(), once.begin(), once.end());
    return bytes;
}

}  // namespace

void Scope::spend(std::size_t bytes, const JsonValue& place) const {
    if (bytes > room) place.fail("the cases of this file unfold to more data than one file may hold; split it");
    room -= bytes;
}

void Node::require(Type type, std::string_view wanted) const {
    if (value_->type == type) return;
    const std::string of_key = value_->key.empty() ? "" : " for " + in_quotes(value_->key);
    fail(fmt::format("expected {}{}, got {}", wanted, of_key, describe(*value_)));
}

bool Node::is_word(std::string_view word) const { return is_string() && same_name(value_->text, word); }

bool Node::flag() const {
    require(Type::boolean, "true or false");
    return value_->integer != 0;
}

const std::string& Node::string() const {
    require(Type::string, "a string");
    return value_->text;
}

std::int64_t Node::within(std::int64_t value, std::int64_t min, std::int64_t max) const {
    if (value < min || value > max) fail(fmt::format("{} is outside {} to {}", describe(*value_), min, max));
    return value;
}

std::int64_t Node::evaluate_within(std::string_view expression, std::int64_t min, std::int64_t max) const {
    return within(noting_place([&] { return evaluate(expression, symbols()); }), min, max);
}

std::int64_t Node::number(std::int64_t min, std::int64_t max) const {
    if (is_string()) return evaluate_within(value_->text, min, max);
    constexpr double largest_exact = 1e15;
    const double real = value_->real;  // 5e6 and 8.0 are whole numbers too
    if (value_->type == Type::real && std::abs(real) < largest_exact && real == std::floor(real)) {
        return within(static_cast<std::int64_t>(real), min, max);
    }
    require(Type::integer, "a whole number");
    return within(value_->integer, min, max);
}

double Node::real(double min, double max) const {
    if (value_->type != Type::integer) require(Type::real, "a number");
    const double value = value_->type == Type::real ? value_->real : static_cast<double>(value_->integer);
    if (value < min || value > max) fail(fmt::format("{} is outside {} to {}", value, min, max));
    return value;
}

std::uint8_t Node::byte() const { return number(0, 0xff); }
std::uint16_t Node::address() const { return number(0, last_address); }

bool Node::is_condition() const {
    constexpr std::string_view keys[] = {"mask", "is", "min", "max", "not", "one_of"};
    return std::ranges::any_of(keys, [&](std::string_view key) { return value_->find(key) != nullptr; });
}

Expected Node::expected(std::int64_t max) const {
    if (!is_object()) return Expected::exactly(number(0, max));
    Expected expected;
    Members members(*this);
    const auto mask = members.take("mask");
    if (mask) expected.mask = mask->number(1, max);
    if (const auto node = members.take("min")) expected.min = node->number(0, max);
    if (const auto node = members.take("max")) expected.max = node->number(expected.min, max);
    if (const auto node = members.take("not")) expected.other_than = node->number(0, max);
    if (const auto node = members.take("is")) expected.one_of = {node->number(0, max)};
    if (const auto node = members.take("one_of")) {
        if (!expected.one_of.empty() || node->items().empty())
            node->fail("give either \"is\" or some numbers in \"one_of\"");
        for (const Node& choice : node->items()) expected.one_of.push_back(choice.number(0, max));
    }
    members.finish();
    if (value_->children.size() == (mask ? 1U : 0U)) fail("this condition admits every number");
    return expected;
}

Range Node::range() const {
    const std::size_t dots = is_string() ? value_->text.find("..") : std::string::npos;
    if (dots == std::string::npos) return {address(), address()};
    const std::string_view text = value_->text;
    const std::uint16_t first = evaluate_within(text.substr(0, dots), 0, last_address);
    const std::uint16_t last = evaluate_within(text.substr(dots + 2), 0, last_address);
    if (last < first) fail(fmt::format("the range {} ends before it starts", in_quotes(text)));
    return {first, last};
}

Target Node::target() const {
    const std::string_view text = trimmed(value_->text);
    if (!text.starts_with('(') || !text.ends_with(')')) return {address(), false};
    return {static_cast<std::uint16_t>(evaluate_within(text.substr(1, text.size() - 2), 0, last_address)), true};
}

Bytes Node::piece() const {
    Members members(*this);
    Bytes bytes;
    int kinds = 0;
    const auto kind = [&](std::string_view key) {
        auto node = members.take(key);
        if (node) ++kinds;
        return node;
    };
    if (const auto node = kind("text")) bytes = noting_place([&] { return parse_case_text(node->string()); });
    if (const auto node = kind("screen")) bytes = noting_place([&] { return to_screen_codes(node->text()); });
    if (const auto node = kind("hex")) bytes = noting_place([&] { return parse_hex(node->string()); });
    if (const auto node = kind("word")) {
        bytes = {static_cast<std::uint8_t>(node->address()), static_cast<std::uint8_t>(node->address() >> 8)};
    }
    if (const auto node = kind("repeat")) bytes = repeated_bytes(*node, members.require("count"));
    if (const auto node = kind("random")) {
        const auto seed = members.take("seed");
        const auto from = members.take("from");
        const std::int64_t skipped = from ? from->number(0, max_bytes_in_value) : 0;
        scope_->spend(skipped, *value_);
        bytes = seeded_bytes(skipped + node->number(0, max_bytes_in_value), seed ? seed->number(0, largest_seed) : 1);
        bytes.erase(bytes.begin(), bytes.begin() + skipped);
    }
    if (const auto node = kind("file")) bytes = node->file_contents();
    if (const auto node = kind("asm")) bytes = assemble(*node, members.require("at").address());
    members.finish();
    if (kinds != 1) fail("a piece of bytes has exactly one of text, screen, hex, word, repeat, random, file and asm");
    scope_->spend(bytes.size(), *value_);
    return bytes;
}

Bytes Node::bytes() const {
    if (is_object()) return piece();
    if (!is_list()) return {byte()};
    Bytes bytes;
    for (const Node& item : items()) {
        const Bytes more = item.bytes();
        check_size(item, bytes.size() + more.size());
        bytes.insert(bytes.end(), more.begin(), more.end());
    }
    return bytes;
}

Bytes Node::text() const {
    if (!is_string()) return bytes();
    Bytes codes = noting_place([&] { return parse_case_text(value_->text); });
    scope_->spend(codes.size(), *value_);
    return codes;
}

std::filesystem::path Node::path() const {
    if (string().empty() || string().find('\0') != std::string::npos) fail("this is not a file's name");
    return value_->file->parent_path() / string();
}

Bytes Node::file_contents() const {
    const std::filesystem::path file = path();
    Bytes contents;
    try {
        contents = read_file(file, max_bytes_in_value);
    } catch (const InputError& error) {
        fail(printable(error.what()));
    }
    scope_->spend(contents.size(), *value_);
    return contents;
}

std::size_t Node::index_among(const std::vector<std::string_view>& words) const {
    const std::string word = value_->type == Type::integer ? std::to_string(value_->integer) : string();
    const auto found = std::ranges::find_if(words, [&](std::string_view known) { return same_name(known, word); });
    if (found == words.end()) fail(fmt::format("unknown word {}; {}", in_quotes(word), suggestion(word, words)));
    return found - words.begin();
}

std::vector<Node> Node::items() const {
    require(Type::list, "a list");
    return one_or_many();
}

std::vector<Node> Node::one_or_many() const {
    if (!is_list()) return {*this};
    std::vector<Node> nodes;
    nodes.reserve(value_->children.size());
    for (const JsonValue& child : value_->children) nodes.emplace_back(child, *scope_);
    return nodes;
}

std::vector<Node> Node::entries() const {
    require(Type::object, "an object");
    std::vector<Node> nodes;
    nodes.reserve(value_->children.size());
    for (const JsonValue& child : value_->children) nodes.emplace_back(child, *scope_);
    return nodes;
}

Node Node::key() const {
    auto string = std::make_shared<JsonValue>();
    string->type = Type::string;
    string->text = value_->key;
    string->file = value_->file;
    string->line = value_->line;
    Node node(*string, *scope_);
    node.made_up_ = std::move(string);
    return node;
}

Members::Members(Node object) : object_(std::move(object)), members_(object_.entries()) {}

std::optional<Node> Members::take(std::string_view key) {
    if (std::ranges::count(known_, key) == 0) known_.emplace_back(key);
    const auto found =
        std::ranges::find_if(members_, [&](const Node& node) { return same_name(node.json().key, key); });
    if (found == members_.end()) return std::nullopt;
    return *found;
}

Node Members::require(std::string_view key) {
    if (auto node = take(key)) return *node;
    object_.fail(fmt::format("\"{}\" is missing", key));
}

void Members::finish() const {
    for (const Node& member : members_) {
        const std::string& key = member.json().key;
        if (std::ranges::count(known_, lower_case(key)) > 0) continue;
        member.fail(fmt::format("unknown key {}; {}", in_quotes(key), suggestion(key, known_)));
    }
}

}  // namespace kernalkit
