#include "harness/suite/cases/json_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "harness/suite/cases/unicode.hpp"

namespace kernalkit {
namespace {

using Json = nlohmann::json;

// Hands the text to the JSON parser and counts the lines, which the parser itself reports only with an error.
struct LineCountingIterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    struct Lines {
        int current = 1;
        int of_last_token = 1;  // the parser reads one character past a number, which may be the line's end
    };

    const char* position;
    Lines* lines;

    reference operator*() const { return *position; }
    bool operator==(const LineCountingIterator& other) const { return position == other.position; }
    LineCountingIterator& operator++() {
        if (*position++ == '\n') {
            ++lines->current;
        } else {
            lines->of_last_token = lines->current;
        }
        return *this;
    }
};

class TreeBuilder : public nlohmann::json_sax<Json> {
public:
    explicit TreeBuilder(const std::filesystem::path& file)
        : file_(std::make_shared<const std::filesystem::path>(file)) {}

    LineCountingIterator::Lines lines;
    JsonValue root;

    bool null() override { return add(JsonValue::Type::null) != nullptr; }
    bool boolean(bool value) override { return add_integer(JsonValue::Type::boolean, value ? 1 : 0); }
    bool number_integer(number_integer_t value) override { return add_integer(JsonValue::Type::integer, value); }
    bool number_unsigned(number_unsigned_t value) override {
        if (value > std::numeric_limits<std::int64_t>::max()) fail("this number is too large");
        return add_integer(JsonValue::Type::integer, static_cast<std::int64_t>(value));
    }
    bool number_float(number_float_t value, const string_t& /*text*/) override {
        add(JsonValue::Type::real)->real = value;
        return true;
    }
    bool string(string_t& value) override {
        add(JsonValue::Type::string)->text = value;
        return true;
    }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(JsonValue::Type::object); }
    bool start_array(std::size_t /*size*/) override { return open(JsonValue::Type::list); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        if (!open_.back().keys.insert(lower_case(name)).second) {
            fail(fmt::format("the key \"{}\" is given twice", printable(name)));
        }
        key_ = name;
        return true;
    }

    bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const Json::exception& error) override {
        // The library's messages read "[json.exception...] parse error at line 1, column 2: cause".
        constexpr std::size_t longest_cause = 300;
        std::string_view cause = error.what();
        const std::size_t column = cause.find("column ");
        cause.remove_prefix(column != std::string_view::npos ? column : cause.find("] ") + 2);
        fail(printable(cause.substr(0, longest_cause)));
    }

private:
    struct Container {
        JsonValue* value;
        std::set<std::string> keys;
    };

    [[noreturn]] void fail(std::string_view cause) const {
        JsonValue place;
        place.file = file_;
        place.line = lines.of_last_token;
        place.fail(cause);
    }

    JsonValue* add(JsonValue::Type type) {
        JsonValue* value = open_.empty() ? &root : &open_.back().value->children.emplace_back();
        value->type = type;
        value->line = lines.of_last_token;
        value->file = file_;
        value->key = std::exchange(key_, {});
        return value;
    }

    bool add_integer(JsonValue::Type type, std::int64_t value) {
        add(type)->integer = value;
        return true;
    }

    bool open(JsonValue::Type type) {
        if (open_.size() == max_json_depth) fail(fmt::format("nested more than {} deep", max_json_depth));
        JsonValue* value = add(type);
        open_.push_back({value, {}});
        return true;
    }

    bool close() {
        open_.pop_back();
        return true;
    }

    std::shared_ptr<const std::filesystem::path> file_;
    std::vector<Container> open_;
    std::string key_;
};

// The length of the string, comment, word or single character that the text starts with.
std::size_t token_length(std::string_view text) {
    const auto through = [&](std::string_view end) {
        return std::min(text.find(end, 2), text.size() - end.size()) + end.size();
    };
    if (text.starts_with("//")) return through("\n");
    if (text.starts_with("/*")) return through("*/");
    std::size_t length = 1;
    if (text.front() == '"') {
        while (length < text.size() && text[length] != '"') length += text[length] == '\\' ? 2 : 1;
        return std::min(length + 1, text.size());
    }
    const auto in_word = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '$'; };
    while (in_word(text.front()) && length < text.size() && in_word(text[length])) ++length;
    return length;
}

// Mends two habits of programmers that JSON forbids: $ffd2 or 0xFFD2 without quotes, and a comma after the last item.
std::string as_strict_json(std::string_view text) {
    constexpr std::size_t none = std::string::npos;
    std::string strict;
    std::size_t open_comma = none;
    bool after_value = false;
    while (!text.empty()) {
        const std::string_view token = text.substr(0, token_length(text));
        text.remove_prefix(token.size());
        const bool is_blank = std::isspace(static_cast<unsigned char>(token.front())) != 0 || token.front() == '/';
        if (!is_blank) {
            if (open_comma != none && (token == "]" || token == "}")) strict[open_comma] = ' ';
            open_comma = token == "," && after_value ? strict.size() : none;
            after_value = token != "[" && token != "{" && token != ",";
        }
        const bool is_hex = token.starts_with('$') || same_name(token.substr(0, 2), "0x");
        const std::string_view quote = is_hex ? "\"" : "";
        strict.append(quote).append(token).append(quote);
    }
    return strict;
}

}  // namespace

const JsonValue* JsonValue::find(std::string_view name) const {
    const auto found =
        std::ranges::find_if(children, [&](const JsonValue& child) { return same_name(child.key, name); });
    return type == Type::object && found != children.end() ? &*found : nullptr;
}

JsonValue* JsonValue::find(std::string_view name) { return const_cast<JsonValue*>(std::as_const(*this).find(name)); }

void JsonValue::fail(std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", printable(file->string()), line, cause));
}

JsonValue parse_json(const Bytes& contents, const std::filesystem::path& file) {
    const std::string text = as_strict_json(decode_text_file(contents, file));
    if (text.empty()) throw InputError(printable(file.string()), "the file is empty");
    TreeBuilder builder(file);
    const LineCountingIterator first{text.data(), &builder.lines};
    const LineCountingIterator last{text.data() + text.size(), &builder.lines};
    Json::sax_parse(first, last, &builder, Json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
    return std::move(builder.root);
}

}  // namespace kernalkit
