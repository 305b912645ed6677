// Drives the screen editors of two KERNALs with the same steps, and compares all that a program could see.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/machine/machine.hpp"
#include "harness/support/files.hpp"

namespace kernalkit {

struct EditorStep {
    enum class Kind : std::uint8_t {
        print,        // CHROUT of `value`
        feed,         // `value` enters the key buffer, and CHRIN is called until it waits or gives RETURN
        read_screen,  // one CHRIN with the screen as the input
        plot,         // to row `value`, column `target`
        call,         // the routine at `target`, with `value` in A and X
        poke,         // `value` to `target`
        press,        // key number `value` goes down
        release,      // all keys come up
        joystick,     // port `target` closes the switches in `value`
        tick,         // one clock interrupt
    };

    Kind kind;
    std::uint8_t value = 0;
    std::uint16_t target = 0;

    bool operator==(const EditorStep&) const = default;
};
using EditorSteps = std::vector<EditorStep>;

// One line a step, or a run of characters, in the notation of cases.
std::string describe(const EditorSteps& steps);

class EditorLockstep {
public:
    EditorLockstep(const Bytes& ours, const Bytes& reference);

    // Runs the steps from just after reset. Says what differed first, if anything did.
    std::optional<std::string> difference(const EditorSteps& steps) const;

private:
    Machine ours_;
    Machine reference_;
};

}  // namespace kernalkit
