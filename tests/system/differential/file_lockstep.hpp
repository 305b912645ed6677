// Two KERNALs that make the same file and channel calls, each on a bus of its own.
#pragma once

#include <map>
#include <optional>

#include "harness/machine/machine.hpp"
#include "harness/support/files.hpp"
#include "tests/system/differential/file_steps.hpp"

namespace kernalkit {

// What a program can see after a call.
struct CallOutcome {
    // False after a hang, and where stock wrecks the machine: UNTLK with a byte that CIOUT holds, and CHROUT to a
    // closed RS-232 port, which writes over the zero page.
    bool returned = false;
    int stack_used = 0;
    std::map<std::string, std::string> facts;  // by name: "A", "carry", "$0090", "bus"
};

CallOutcome perform(Machine& machine, const FileStep& step);

enum class BusSetup : std::uint8_t { empty, one_drive, two_drives_and_printer };

Machine boot_for_file_steps(const Bytes& kernal, BusSetup bus);

class FileLockstep {
public:
    struct Verdict {
        std::size_t steps_compared = 0;  // fewer than were given, once the reference hangs
        std::optional<std::string> difference{};
    };

    FileLockstep(const Bytes& subject, const Bytes& reference, BusSetup bus);

    Verdict run(const FileSteps& steps) const;

private:
    Machine subject_;
    Machine reference_;
};

}  // namespace kernalkit
