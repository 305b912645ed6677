// JSON as a case file holds it: keys in their written order, and every value knowing where it stands.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "harness/support/files.hpp"

namespace kernalkit {

constexpr std::size_t max_case_file_size = std::size_t{16} << 20;
constexpr std::size_t max_json_depth = 64;

struct JsonValue {
    enum class Type : std::uint8_t { null, boolean, integer, real, string, list, object };

    Type type = Type::null;
    int line = 0;
    std::int64_t integer = 0;  // also 0 or 1 for a boolean
    double real = 0;
    std::string text;
    std::string key;  // of a member of an object
    std::vector<JsonValue> children;
    std::shared_ptr<const std::filesystem::path> file;

    // The member of that name, in any letter case, or null.
    const JsonValue* find(std::string_view name) const;
    JsonValue* find(std::string_view name);

    // Throws an InputError that names the file, the line and the cause.
    [[noreturn]] void fail(std::string_view cause) const;
};

// Takes UTF-8 or UTF-16, with or without a byte-order mark, any line ends, and comments.
JsonValue parse_json(const Bytes& contents, const std::filesystem::path& file);

}  // namespace kernalkit
