#include "tests/system/differential/file_steps.hpp"

#include <fmt/core.h>

#include <initializer_list>
#include <optional>
#include <random>

namespace kernalkit {
namespace {

using Byte = std::uint8_t;

class Generator {
public:
    explicit Generator(std::uint32_t seed) : random_(seed) {}

    FileSteps build(std::size_t count) {
        while (steps_.size() < count) burst();
        steps_.resize(count);
        return steps_;
    }

private:
    Byte below(unsigned limit) { return random_() % limit; }
    bool one_in(unsigned count) { return below(count) == 0; }
    template <class Value = Byte>
    Value pick(std::initializer_list<Value> values) {
        return values.begin()[below(values.size())];
    }

    Byte file_number() { return one_in(10) ? pick({0, 127, 128, 255}) : 1 + below(one_in(3) ? 12 : 3); }
    // Device 10 is never there.
    Byte device() { return pick({0, 2, 3, 3, 4, 4, 8, 8, 8, 8, 8, 8, 9, 9, 10}); }
    Byte secondary() { return one_in(12) ? below(256) : pick({0, 0, 1, 2, 2, 3, 15, 15, 255}); }
    Byte letter() { return one_in(8) ? '\r' : 'A' + below(26); }

    // Whatever is not given is random, but for the decimal flag.
    FileStep& add(std::string_view call, std::optional<Byte> a = {}, std::optional<Byte> x = {},
                  std::optional<Byte> y = {}) {
        constexpr Byte free_flags = flag::carry | flag::zero | flag::interrupt | flag::overflow | flag::negative;
        const Registers inputs{.a = a.value_or(below(256)),
                               .x = x.value_or(below(256)),
                               .y = y.value_or(below(256)),
                               .p = static_cast<Byte>(below(256) & free_flags)};
        return steps_.emplace_back(FileStep{.call = call, .inputs = inputs});
    }

    void choose_file(Byte number, Byte on_device) {
        const Byte channel = secondary();
        if (!one_in(20)) add("SETLFS", number, on_device, channel);
        if (one_in(20)) return;
        const std::string name = pick({"", "", "P", "P", "TINY", "S,S", "NONE", "$:P", "N,S,W", "@0:N", "M", "S0:M"});
        add("SETNAM", name.size(), file_steps_ram::name & 0xff, file_steps_ram::name >> 8).name = name;
    }

    void use_file(Byte number) {
        const bool reading = one_in(2);
        add(reading ? "CHKIN" : "CHKOUT", {}, number);
        for (int count = below(6); count > 0; --count) {
            add(reading ? pick({"CHRIN", "CHRIN", "GETIN"}) : "CHROUT", letter());
        }
        if (!one_in(6)) add("CLRCHN");
    }

    void load_or_save() {
        constexpr Byte page = file_steps_ram::file_area >> 8;
        choose_file(file_number(), device());
        if (one_in(3)) {
            add("SAVE", file_steps_ram::save_pointer, below(12), page).stop_held = one_in(6);
        } else {
            add("LOAD", pick({0, 0, 0, 1, 128}), {}, page + below(2)).stop_held = one_in(6);
        }
    }

    void bare_bus_calls() {
        const bool talking = one_in(2);
        add(talking ? "TALK" : "LISTEN", pick({4, 8, 8, 8, 9, 10}));
        add(talking ? "TKSA" : "SECOND", pick({0x60, 0x62, 0x6f, 0x6f, 0x6f, 0xe2, 0xf2}));
        for (int count = below(4); count > 0; --count) add(talking ? "ACPTR" : "CIOUT", letter());
        if (!one_in(10)) add(talking ? "UNTLK" : "UNLSN");
    }

    void burst() {
        const Byte number = file_number();
        switch (below(12)) {
            case 0:
            case 1:
            case 2:
                choose_file(number, device());
                add("OPEN");
                if (one_in(2)) use_file(number);
                break;
            case 3:
            case 4: use_file(number); break;
            case 5:
            case 6: add("CLOSE", number); break;
            case 7: one_in(2) ? load_or_save() : bare_bus_calls(); break;
            case 8: add(pick({"SETMSG", "SETTMO", "READST", "READST"})); break;
            default:
                add(pick({"READST", "CLRCHN", "CLRCHN", "GETIN", "CHRIN", "CHROUT", "OPEN", "STOP"}), letter());
                if (one_in(30)) add(pick({"CLALL", "CLALL", "UNLSN", "UNTLK"}));
        }
    }

    std::mt19937 random_;
    FileSteps steps_;
};

}  // namespace

FileSteps random_file_steps(std::uint32_t seed, std::size_t count) { return Generator(seed).build(count); }

std::string describe(const FileSteps& steps) {
    std::string text;
    for (const FileStep& step : steps) {
        text += fmt::format(R"({{ "call": "{}", "a": {}, "x": {}, "y": {})", step.call, step.inputs.a, step.inputs.x,
                            step.inputs.y);
        if (!step.name.empty()) {
            text += fmt::format(R"(, "ram": {{ "${:x}": {{ "text": "{}" }} }})", file_steps_ram::name, step.name);
        }
        text += step.stop_held ? ", \"hold\": [\"stop\"] },\n" : " },\n";
    }
    return text;
}

}  // namespace kernalkit
