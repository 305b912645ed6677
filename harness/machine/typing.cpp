#include "harness/machine/typing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <optional>
#include <string>

#include "harness/machine/screen.hpp"
#include "harness/support/files.hpp"

namespace kernalkit {
namespace {

constexpr Cycle two_scans = 36'000;
constexpr Cycle longest_scan = 3'000;

struct Legend {
    std::string_view text;
    Key key;
    bool shifted = false;
};

// The characters that are not the name of their key.
constexpr Legend characters[] = {
    {"\r\n", Key::return_key}, {"\n", Key::return_key}, {"\r", Key::return_key},     {"\\n", Key::return_key},
    {" ", Key::space},         {"£", Key::pound},       {"↑", Key::up_arrow},        {"^", Key::up_arrow},
    {"←", Key::left_arrow},    {"_", Key::left_arrow},  {"π", Key::up_arrow, true},  {"!", Key::n1, true},
    {"\"", Key::n2, true},     {"#", Key::n3, true},    {"$", Key::n4, true},        {"%", Key::n5, true},
    {"&", Key::n6, true},      {"'", Key::n7, true},    {"(", Key::n8, true},        {")", Key::n9, true},
    {"[", Key::colon, true},   {"<", Key::comma, true}, {"]", Key::semicolon, true}, {">", Key::period, true},
    {"?", Key::slash, true},
};

// What may stand in braces, besides the names of keys.
constexpr Legend functions[] = {
    {"CLR", Key::home, true},   {"INST", Key::del, true},       {"RUN", Key::run_stop, true},
    {"DOWN", Key::cursor_down}, {"UP", Key::cursor_down, true}, {"LEFT", Key::cursor_right, true},
    {"F2", Key::f1, true},      {"RIGHT", Key::cursor_right},   {"F4", Key::f3, true},
    {"F6", Key::f5, true},      {"F8", Key::f7, true},
};

Chord chord_of(const Legend& legend) { return legend.shifted ? Chord{Key::left_shift, legend.key} : Chord{legend.key}; }

Chord chord_named(std::string name) {
    if (const auto key = key_named(name)) return {*key};
    std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::toupper(letter); });
    const auto* function = std::ranges::find(functions, name, &Legend::text);
    if (function == std::end(functions)) throw InputError(fmt::format("cannot type {{{}}}: no such key", name));
    return chord_of(*function);
}

// "SHIFT+A". A plus sign where a name begins is the plus key.
Chord parse_chord(std::string_view names) {
    Chord chord;
    while (true) {
        const std::size_t end = names.find('+', 1);
        for (const Key key : chord_named(std::string(names.substr(0, end)))) chord.push_back(key);
        if (end == std::string_view::npos) return chord;
        names.remove_prefix(end + 1);
    }
}

std::string_view first_character(std::string_view utf8) {
    std::size_t length = 1;
    while (length < utf8.size() && (utf8[length] & 0xC0) == 0x80) ++length;
    return utf8.substr(0, length);
}

Chord take_chord(std::string_view& text) {
    if (text.front() == '{') {
        const std::size_t end = text.find('}');
        if (end == std::string_view::npos) throw InputError("cannot type a \"{\" that has no \"}\"");
        Chord chord = parse_chord(text.substr(1, end - 1));
        text.remove_prefix(end + 1);
        return chord;
    }
    for (const Legend& legend : characters) {
        if (!text.starts_with(legend.text)) continue;
        text.remove_prefix(legend.text.size());
        return chord_of(legend);
    }
    const auto key = key_named(text.substr(0, 1));
    if (!key) throw InputError(fmt::format("cannot type \"{}\": no key has it", first_character(text)));
    text.remove_prefix(1);
    return {*key};
}

}  // namespace

std::vector<Chord> chords_for(std::string_view text) {
    std::vector<Chord> chords;
    while (!text.empty()) chords.push_back(take_chord(text));
    return chords;
}

// The last key goes down last and comes up first, so that no scan sees it without the others.
void type(Machine& machine, const Chord& chord, const std::function<void(Cycle)>& wait) {
    for (const Key key : chord) {
        wait(longest_scan);
        machine.press(key);
    }
    wait(two_scans);
    for (auto key = chord.rbegin(); key != chord.rend(); ++key) {
        machine.release(*key);
        wait(longest_scan);
    }
    wait(two_scans);
}

void type(Machine& machine, const Chord& chord) {
    type(machine, chord, [&](Cycle cycles) { machine.run_for(cycles); });
}

void type(Machine& machine, std::string_view text, Cycle patience) {
    bool after_return = false;
    for (const Chord& chord : chords_for(text)) {
        if (after_return) run_until_input(machine, patience);
        type(machine, chord);
        after_return = chord.back() == Key::return_key;
    }
}

}  // namespace kernalkit
