#include "harness/suite/cases/key_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/suite/cases/case_text.hpp"

namespace kernalkit {
namespace {

// What is printed on a key: its name, and the case text that it types alone and with SHIFT, CTRL and C=.
struct KeyCap {
    std::string_view name;
    std::string_view plain{};
    std::string_view shifted{};
    std::string_view with_control{};
    std::string_view with_commodore{};
};

// In the order of the matrix. A key that is named after its one character needs no `plain`.
// clang-format off
constexpr KeyCap key_caps[key_count] = {
    {"del", "{del}", "{inst}"}, {"return", "{return}", "{shift-return}"}, {"right", "{right}", "{left}"},
    {"f7", "{f7}", "{f8}"}, {"f1", "{f1}", "{f2}"}, {"f3", "{f3}", "{f4}"}, {"f5", "{f5}", "{f6}"},
    {"down", "{down}", "{up}"},

    {"3", "", "#", "{red}", "{light-red}"}, {"w"}, {"a"}, {"4", "", "$", "{cyan}", "{dark-grey}"}, {"z"}, {"s"}, {"e"},
    {"shift"},

    {"5", "", "%", "{purple}", "{grey}"}, {"r"}, {"d"}, {"6", "", "&", "{green}", "{light-green}"}, {"c"}, {"f"}, {"t"},
    {"x"},

    {"7", "", "'", "{blue}", "{light-blue}"}, {"y"}, {"g"}, {"8", "", "(", "{yellow}", "{light-grey}"}, {"b"}, {"h"},
    {"u"}, {"v"},

    {"9", "", ")", "{rvs-on}"}, {"i"}, {"j"}, {"0", "", "", "{rvs-off}"}, {"m"}, {"k"}, {"o"}, {"n"},

    {"+"}, {"p"}, {"l"}, {"-"}, {".", "", ">"}, {":", "", "["}, {"@"}, {",", "", "<"},

    {"pound", "£"}, {"*"}, {";", "", "]"}, {"home", "{home}", "{clr}"}, {"right-shift"}, {"="},
    {"up-arrow", "↑", "π"}, {"/", "", "?"},

    {"1", "", "!", "{black}", "{orange}"}, {"left-arrow", "←"}, {"ctrl"}, {"2", "", "\"", "{white}", "{brown}"},
    {"space", " ", "{shift-space}"}, {"commodore"}, {"q"}, {"stop", "{stop}", "{run}"}};
// clang-format on

using Chords = std::array<std::vector<Key>, 256>;  // by PETSCII code

Chords make_chords() {
    Chords chords;
    for (int number = 0; number < key_count; ++number) {
        const KeyCap& cap = key_caps[number];
        const auto key = static_cast<Key>(number);
        const auto add = [&](std::string_view text, std::vector<Key> keys) {
            if (!text.empty()) chords.at(parse_case_text(text).front()) = std::move(keys);
        };
        const bool is_letter = cap.name.size() == 1 && cap.name >= "a" && cap.name <= "z";
        add(cap.name.size() == 1 ? cap.name : cap.plain, {key});
        add(is_letter ? fmt::format("{{shift-{}}}", cap.name) : std::string(cap.shifted), {Key::left_shift, key});
        add(cap.with_control, {Key::control, key});
        add(cap.with_commodore, {Key::commodore, key});
    }
    return chords;
}

}  // namespace

Key parse_key(const Node& name) {
    std::vector<std::string_view> names;
    for (const KeyCap& cap : key_caps) names.push_back(cap.name);
    return static_cast<Key>(name.index_among(names));
}

std::vector<std::vector<Key>> parse_typing(const Node& text) {
    constexpr std::size_t most_keys = 100'000;
    static const Chords chords = make_chords();
    std::vector<std::vector<Key>> typed;
    for (const std::uint8_t code : text.text()) {
        if (typed.emplace_back(chords.at(code)).empty()) {
            text.fail(fmt::format("no key types {}; use \"hold\" or \"feed\"", format_case_text({&code, 1})));
        }
        if (typed.size() > most_keys) text.fail(fmt::format("a step types {} keys at most", most_keys));
    }
    return typed;
}

}  // namespace kernalkit
