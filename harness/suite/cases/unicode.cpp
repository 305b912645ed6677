#include "harness/suite/cases/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <optional>

namespace kernalkit {
namespace {

constexpr char32_t first_high_surrogate = 0xd800;
constexpr char32_t first_low_surrogate = 0xdc00;
constexpr char32_t last_surrogate = 0xdfff;
constexpr char32_t last_code_point = 0x10ffff;
constexpr std::string_view utf8_byte_order_mark = "\xef\xbb\xbf";

// The first code point of a sequence of 1, 2, 3 and 4 bytes.
constexpr char32_t first_of_length[] = {0, 0x80, 0x800, 0x10000};

char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter; }

bool is_surrogate(char32_t code) { return code >= first_high_surrogate && code <= last_surrogate; }

void append_utf8(std::string& text, char32_t code) {
    int following = 3;
    while (code < first_of_length[following]) --following;
    const unsigned lead = following == 0 ? 0 : 0xff80U >> following;
    text += static_cast<char>(lead | code >> (6 * following));
    while (following-- > 0) text += static_cast<char>(0x80 | (code >> (6 * following) & 0x3f));
}

struct CodePoint {
    char32_t code;
    std::size_t length;
};

std::optional<CodePoint> first_code_point(std::string_view text) {
    const auto lead = static_cast<std::uint8_t>(text.front());
    const std::size_t length = std::countl_one(lead);
    if (length == 0) return CodePoint{lead, 1};
    if (length == 1 || length > 4 || length > text.size()) return std::nullopt;
    char32_t code = lead & 0x7f >> length;
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xc0) != 0x80) return std::nullopt;
        code = code << 6 | (byte & 0x3f);
    }
    if (code < first_of_length[length - 1] || code > last_code_point || is_surrogate(code)) return std::nullopt;
    return CodePoint{code, length};
}

bool is_harmless(char32_t code) {
    const bool control = code < 0x20 || (code >= 0x7f && code <= 0x9f);
    const bool reorders_or_breaks_lines = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    const bool barred_from_xml = code == 0xfffe || code == 0xffff;
    return !control && !reorders_or_breaks_lines && !barred_from_xml;
}

[[noreturn]] void fail_after(std::string_view decoded, const std::filesystem::path& file, std::string_view cause) {
    throw InputError(fmt::format("{}:{}: {}", printable(file.string()), std::ranges::count(decoded, '\n') + 1, cause));
}

std::string decode_utf16(const Bytes& contents, bool big_endian, const std::filesystem::path& file) {
    std::string text;
    std::size_t position = 0;
    const auto next_unit = [&]() -> char32_t {
        if (position + 2 > contents.size()) fail_after(text, file, "the UTF-16 text ends within a character");
        const char32_t first = contents[position++];
        const char32_t second = contents[position++];
        return big_endian ? first << 8 | second : second << 8 | first;
    };
    while (position < contents.size()) {
        char32_t code = next_unit();
        if (is_surrogate(code)) {
            const char32_t low = next_unit();
            if (code >= first_low_surrogate || low < first_low_surrogate || low > last_surrogate) {
                fail_after(text, file, "the UTF-16 text has a broken surrogate pair");
            }
            code = 0x10000 + ((code - first_high_surrogate) << 10) + (low - first_low_surrogate);
        }
        append_utf8(text, code);
    }
    return text;
}

// UTF-16 shows in its byte-order mark, or in the zero half of a first character that is ASCII.
std::string to_utf8(const Bytes& contents, const std::filesystem::path& file) {
    if (contents.size() >= 2) {
        if ((contents[0] == 0xfe && contents[1] == 0xff) || contents[0] == 0) return decode_utf16(contents, true, file);
        if ((contents[0] == 0xff && contents[1] == 0xfe) || contents[1] == 0)
            return decode_utf16(contents, false, file);
    }
    return {contents.begin(), contents.end()};
}

}  // namespace

std::string decode_text_file(const Bytes& contents, const std::filesystem::path& file) {
    const std::string raw = to_utf8(contents, file);
    std::string_view rest = raw;
    if (rest.starts_with(utf8_byte_order_mark)) rest.remove_prefix(utf8_byte_order_mark.size());

    std::string text;
    while (!rest.empty()) {
        const auto point = first_code_point(rest);
        if (!point || point->code == 0) fail_after(text, file, "this is not text in UTF-8 or UTF-16; save it as UTF-8");
        if (!rest.starts_with("\r\n")) text += point->code == '\r' ? "\n" : rest.substr(0, point->length);
        rest.remove_prefix(point->length);
    }
    return text;
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const auto point = first_code_point(text);
        const std::string_view sequence = text.substr(0, point ? point->length : 1);
        if (point && is_harmless(point->code)) {
            shown += sequence;
        } else {
            for (const char byte : sequence) shown += fmt::format("\\x{:02x}", static_cast<std::uint8_t>(byte));
        }
        text.remove_prefix(sequence.size());
    }
    return shown;
}

std::string lower_case(std::string_view text) {
    std::string lowered(text);
    std::ranges::transform(lowered, lowered.begin(), lower);
    return lowered;
}

bool same_name(std::string_view one, std::string_view other) {
    return std::ranges::equal(one, other, {}, lower, lower);
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

}  // namespace kernalkit
