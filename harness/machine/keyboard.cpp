#include "harness/machine/keyboard.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>
#include <utility>

namespace kernalkit {
namespace {

// clang-format off
constexpr std::array<std::string_view, key_count> key_names{
    "DEL",   "RETURN",     "CURSOR_RIGHT", "F7",   "F1",          "F3",        "F5",       "CURSOR_DOWN",
    "3",     "W",          "A",            "4",    "Z",           "S",         "E",        "LEFT_SHIFT",
    "5",     "R",          "D",            "6",    "C",           "F",         "T",        "X",
    "7",     "Y",          "G",            "8",    "B",           "H",         "U",        "V",
    "9",     "I",          "J",            "0",    "M",           "K",         "O",        "N",
    "+",     "P",          "L",            "-",    ".",           ":",         "@",        ",",
    "POUND", "*",          ";",            "HOME", "RIGHT_SHIFT", "=",         "UP_ARROW", "/",
    "1",     "LEFT_ARROW", "CTRL",         "2",    "SPACE",       "COMMODORE", "Q",        "RUN_STOP",
};
// clang-format on

constexpr std::array<std::pair<std::string_view, Key>, 4> other_names{{
    {"SHIFT", Key::left_shift},
    {"STOP", Key::run_stop},
    {"CBM", Key::commodore},
    {"CONTROL", Key::control},
}};

bool is_spelling_of(std::string_view text, std::string_view name) {
    return std::ranges::equal(text, name,
                              [](unsigned char given, char wanted) { return std::toupper(given) == wanted; });
}

}  // namespace

std::optional<Key> key_named(std::string_view name) {
    for (int number = 0; number < key_count; ++number) {
        if (is_spelling_of(name, key_names[number])) return static_cast<Key>(number);
    }
    for (const auto& [other, key] : other_names) {
        if (is_spelling_of(name, other)) return key;
    }
    return std::nullopt;
}

std::string_view name_of(Key key) { return key_names.at(static_cast<int>(key)); }

void Keyboard::set_key(Key key, bool down) {
    const int number = static_cast<int>(key);
    std::uint8_t& joined = pressed_.at(number / 8);
    const std::uint8_t port_b_line = 1 << (number % 8);
    joined = down ? joined | port_b_line : joined & ~port_b_line;
}

void Keyboard::set_joystick(int port, std::uint8_t closed) {
    if (port != 1 && port != 2) throw std::invalid_argument("a joystick port is 1 or 2");
    (port == 1 ? grounded_.b : grounded_.a) = closed;
}

Keyboard::Ports Keyboard::levels(Ports driven) const {
    std::uint8_t low_a = ~driven.a | grounded_.a;
    std::uint8_t low_b = ~driven.b | grounded_.b;
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (int line = 0; line < 8; ++line) {
            const std::uint8_t port_a_line = 1 << line;
            const std::uint8_t joined = pressed_[line];
            if (joined == 0 || ((low_a & port_a_line) == 0 && (low_b & joined) == 0)) continue;
            spreading |= (joined & ~low_b) != 0;
            low_a |= port_a_line;
            low_b |= joined;
        }
    }
    return {static_cast<std::uint8_t>(~low_a), static_cast<std::uint8_t>(~low_b)};
}

}  // namespace kernalkit
