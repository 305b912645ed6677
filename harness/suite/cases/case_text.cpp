#include "harness/suite/cases/case_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "harness/suite/cases/expression.hpp"
#include "harness/suite/cases/unicode.hpp"

namespace kernalkit {
namespace {

constexpr std::uint8_t shifted = 0x80;
constexpr std::uint8_t reversed = 0x80;
constexpr std::uint8_t reverse_on = 0x12;
constexpr std::uint8_t reverse_off = 0x92;
constexpr std::uint8_t pi = 0xff;
constexpr std::uint8_t screen_pi = 0x5e;
constexpr std::size_t longest_text = std::size_t{1} << 20;

struct Spelling {
    std::string_view text;
    std::uint8_t code;
};

// Characters whose code is not their ASCII code.
constexpr Spelling characters[] = {{"\n", 0x0d}, {"\r", 0x0d}, {"£", 0x5c}, {"↑", 0x5e},
                                   {"^", 0x5e},  {"←", 0x5f},  {"π", pi}};

constexpr Spelling names[] = {{"clr", 0x93},          {"home", 0x13},
                              {"up", 0x91},           {"down", 0x11},
                              {"left", 0x9d},         {"right", 0x1d},
                              {"del", 0x14},          {"inst", 0x94},
                              {"return", 0x0d},       {"shift-return", 0x8d},
                              {"space", 0x20},        {"shift-space", 0xa0},
                              {"rvs-on", reverse_on}, {"rvs-off", reverse_off},
                              {"lower", 0x0e},        {"upper", 0x8e},
                              {"lock", 0x08},         {"unlock", 0x09},
                              {"stop", 0x03},         {"run", 0x83},
                              {"f1", 0x85},           {"f2", 0x89},
                              {"f3", 0x86},           {"f4", 0x8a},
                              {"f5", 0x87},           {"f6", 0x8b},
                              {"f7", 0x88},           {"f8", 0x8c},
                              {"black", 0x90},        {"white", 0x05},
                              {"red", 0x1c},          {"cyan", 0x9f},
                              {"purple", 0x9c},       {"green", 0x1e},
                              {"blue", 0x1f},         {"yellow", 0x9e},
                              {"orange", 0x81},       {"brown", 0x95},
                              {"light-red", 0x96},    {"dark-grey", 0x97},
                              {"grey", 0x98},         {"light-green", 0x99},
                              {"light-blue", 0x9a},   {"light-grey", 0x9b}};

bool is_as_in_ascii(int code) { return (code >= ' ' && code <= '[') || code == ']'; }
bool is_letter(int code) { return code >= 'A' && code <= 'Z'; }

// Takes one character off the front of the text.
std::optional<std::uint8_t> take_character(std::string_view& text) {
    if (text.empty()) return std::nullopt;
    for (const Spelling& character : characters) {
        if (!text.starts_with(character.text)) continue;
        text.remove_prefix(character.text.size());
        return character.code;
    }
    const int code = text.front() >= 'a' && text.front() <= 'z' ? text.front() - 'a' + 'A' : text.front();
    if (!is_as_in_ascii(code)) return std::nullopt;
    text.remove_prefix(1);
    return code;
}

std::optional<std::size_t> whole_number(std::string_view digits, int base) {
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    if (error != std::errc{} || end != digits.data() + digits.size()) return std::nullopt;
    return value;
}

std::optional<std::uint8_t> named_code(std::string_view name) {
    constexpr std::string_view shift = "shift-";
    for (const Spelling& known : names) {
        if (same_name(known.text, name)) return known.code;
    }
    if (name.size() == 3 && name.front() == '$') return whole_number(name.substr(1), 16);
    const bool with_shift = same_name(name.substr(0, shift.size()), shift);
    if (with_shift) name.remove_prefix(shift.size());
    const auto code = take_character(name);
    if (!code || !name.empty() || (with_shift && !is_letter(*code))) return std::nullopt;
    return with_shift ? *code | shifted : *code;
}

void append_braced(Bytes& codes, std::string_view braced) {
    const std::size_t star = braced.find('*', 1);
    const auto code = named_code(braced.substr(0, star));
    const auto count = star == std::string_view::npos ? 1 : whole_number(braced.substr(star + 1), 10);
    if (!code || !count) throw NotationError(fmt::format("{{{}}} names no character", printable(braced)));
    if (*count > longest_text || codes.size() + *count > longest_text) {
        throw NotationError(fmt::format("a text may have {} characters at most", longest_text));
    }
    codes.insert(codes.end(), *count, *code);
}

std::string spelling_of(std::uint8_t code) {
    if (is_as_in_ascii(code)) return {static_cast<char>(code)};
    if (const auto* known = std::ranges::find(names, code, &Spelling::code); known != std::end(names)) {
        return fmt::format("{{{}}}", known->text);
    }
    if (const auto* known = std::ranges::find(characters, code, &Spelling::code); known != std::end(characters)) {
        return std::string(known->text);
    }
    if (is_letter(code - shifted)) return fmt::format("{{shift-{:c}}}", code - shifted - 'A' + 'a');
    return fmt::format("{{${:02x}}}", code);
}

}  // namespace

Bytes parse_case_text(std::string_view text) {
    Bytes codes;
    while (!text.empty()) {
        if (text.front() == '{') {
            const std::size_t closing = text.find('}');
            if (closing == std::string_view::npos) throw NotationError("a { in the text lacks its }");
            append_braced(codes, text.substr(1, closing - 1));
            text.remove_prefix(closing + 1);
        } else if (const auto code = take_character(text)) {
            codes.push_back(*code);
        } else {
            constexpr std::size_t shown = 12;
            throw NotationError(fmt::format("PETSCII has no character for the start of \"{}\"; write a code as {{$a4}}",
                                            printable(text.substr(0, shown))));
        }
    }
    return codes;
}

std::string format_case_text(std::span<const std::uint8_t> petscii) {
    std::string text;
    for (const std::uint8_t code : petscii) text += spelling_of(code);
    return text;
}

Bytes to_screen_codes(std::span<const std::uint8_t> petscii) {
    // Where each block of 32 PETSCII codes lies among the screen codes; -1 for the control codes.
    constexpr int blocks[] = {-1, 0x20, 0x00, 0x40, -1, 0x60, 0x40, 0x60};
    Bytes codes;
    std::uint8_t reverse = 0;
    for (const std::uint8_t code : petscii) {
        if (code == reverse_on || code == reverse_off) {
            reverse = code == reverse_on ? reversed : 0;
        } else if (blocks[code / 32] < 0) {
            throw NotationError(fmt::format("{} is a control code, which has no screen code", spelling_of(code)));
        } else {
            codes.push_back((code == pi ? screen_pi : blocks[code / 32] + code % 32) | reverse);
        }
    }
    return codes;
}

std::string format_screen_codes(std::span<const std::uint8_t> codes) {
    // Where each block of 32 screen codes lies in PETSCII.
    constexpr int blocks[] = {0x40, 0x20, 0xc0, 0xa0};
    Bytes petscii;
    int reverse = 0;
    for (const std::uint8_t code : codes) {
        if ((code & reversed) != reverse) petscii.push_back(reverse != 0 ? reverse_off : reverse_on);
        reverse = code & reversed;
        petscii.push_back(code - reverse == screen_pi ? pi : blocks[(code - reverse) / 32] + code % 32);
    }
    return format_case_text(petscii);
}

}  // namespace kernalkit
