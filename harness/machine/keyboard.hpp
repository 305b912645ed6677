// The keyboard matrix, and the joysticks that share its lines.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace kernalkit {

// A key's number is 8 * (its line on CIA 1 port A) + (its line on port B).
// clang-format off
enum class Key : std::uint8_t {
    del,   return_key, cursor_right, f7,    f1,          f3,        f5,       cursor_down,
    n3,    w,          a,            n4,    z,           s,         e,        left_shift,
    n5,    r,          d,            n6,    c,           f,         t,        x,
    n7,    y,          g,            n8,    b,           h,         u,        v,
    n9,    i,          j,            n0,    m,           k,         o,        n,
    plus,  p,          l,            minus, period,      colon,     at,       comma,
    pound, asterisk,   semicolon,    home,  right_shift, equals,    up_arrow, slash,
    n1,    left_arrow, control,      n2,    space,       commodore, q,        run_stop,
};
// clang-format on
inline constexpr int key_count = 64;

// Names are "A", "1", "+", "RETURN", "LEFT_SHIFT", "RUN_STOP" and so on, in any letter case.
std::optional<Key> key_named(std::string_view name);
std::string_view name_of(Key key);

namespace joystick {
inline constexpr std::uint8_t up = 0x01;
inline constexpr std::uint8_t down = 0x02;
inline constexpr std::uint8_t left = 0x04;
inline constexpr std::uint8_t right = 0x08;
inline constexpr std::uint8_t fire = 0x10;
}  // namespace joystick

class Keyboard {
public:
    struct Ports {
        std::uint8_t a;
        std::uint8_t b;
    };

    void set_key(Key key, bool down);
    void release_all() { pressed_ = {}; }
    // `port` is 1 or 2; `closed` is a set of joystick:: switches.
    void set_joystick(int port, std::uint8_t closed);

    // The levels on CIA 1's ports when it puts out `driven`. A low level spreads through every closed switch, so three
    // keys can make a fourth appear.
    Ports levels(Ports driven) const;

private:
    std::array<std::uint8_t, 8> pressed_{};  // by port A line: the port B lines that are joined to it
    Ports grounded_{};
};

}  // namespace kernalkit
