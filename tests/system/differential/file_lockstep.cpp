#include "tests/system/differential/file_lockstep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/devices/bus/printer.hpp"
#include "harness/devices/disk/disk_files.hpp"
#include "harness/devices/drive/drive.hpp"
#include "harness/suite/runner/calls.hpp"
#include "harness/suite/runner/kernal_ram.hpp"
#include "tests/system/differential/file_leeway.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t stop_row = 0x91;
constexpr std::uint16_t byte_held = 0x94;
constexpr std::uint16_t name_length = 0xb7;
constexpr std::uint16_t device = 0xba;
constexpr std::uint16_t name_pointer = 0xbb;
constexpr std::uint16_t screen = 0x0400;
constexpr std::uint16_t untlk_body = 0xedef;
constexpr std::uint16_t secondary_body = 0xed37;
constexpr std::uint16_t send_body = 0xed41;
constexpr std::uint16_t bus_port = 0xdd00;
constexpr std::uint8_t atn_out = 0x08;
constexpr std::uint8_t data_out = 0x20;
constexpr std::uint8_t end_of_file = 0x40;
constexpr std::uint8_t not_present = 0x80;
constexpr std::uint8_t rs232 = 2;
constexpr std::uint8_t rs232_2400_baud = 10;
constexpr Cycle two_rs232_frames = 8'300;
// A call has hung when the bus has been quiet for so long. Our wait for a talker is longer, but stock's has no end.
constexpr Cycle patience = 200'000;

// The variables of files and channels, and the cursor.
constexpr std::uint8_t variables[] = {0x90, 0x93, 0x98, 0x99, 0x9a, 0x9d, 0xae, 0xaf, 0xb7, 0xb8, 0xb9,
                                      0xba, 0xbb, 0xbc, 0xc1, 0xc2, 0xc3, 0xc4, 0xc6, 0xd3, 0xd6};

DiskImage disk_for_steps() {
    constexpr std::uint8_t page = file_steps_ram::file_area >> 8;
    DiskImage disk = format_disk();
    add_file(disk, "P", {0xfc, page, 1, 2, 3, 0, 0xff, 6});
    add_file(disk, "TINY", {0x10, page, 0x55});
    add_file(disk, "S", {'A', 'B', 0, 0x80, '\r'}, FileType::seq);
    return disk;
}

void prepare(Machine& machine, const FileStep& step) {
    const auto ram = machine.ram();
    std::ranges::copy(step.name, &ram[file_steps_ram::name]);
    machine.poke_word(file_steps_ram::save_pointer, file_steps_ram::file_area + 4);
    step.stop_held ? machine.press(Key::run_stop) : machine.release_all_keys();
    ram[stop_row] = step.stop_held ? 0x7f : 0xff;
    // A line of input ends at once, and every other GETIN finds a key.
    ram[kernal_ram::key_buffer] = kernal_ram::return_code;
    ram[kernal_ram::key_count] = step.call == "CHRIN" || step.inputs.a % 2 == 0 ? 1 : 0;
    // Whatever the name was, RS-232 runs at 2400 baud: slower, it would look like a hang.
    if (step.call == "OPEN" && ram[device] == rs232) {
        ram[name_length] = 1;
        machine.poke_word(name_pointer, file_steps_ram::name - 1);
        ram[file_steps_ram::name - 1] = rs232_2400_baud;
    }
    clear_bus_log(machine);
}

// Finds two misuses of the bus. Stock's UNTLK pulls ATN before it sends a byte that CIOUT holds, so the devices obey
// that byte as a command. And a byte that is sent while the computer is the listener collides with the talker's.
class MisuseWatcher : public CallTracker {
public:
    using CallTracker::CallTracker;
    bool met_misuse() const { return met_misuse_; }

private:
    void on_tracked_instruction(const Registers& registers, Cycle /*now*/) override {
        if (registers.pc == untlk_body && (machine().ram()[byte_held] & 0x80) != 0) met_misuse_ = true;
        const bool sends = registers.pc == secondary_body || registers.pc == send_body;
        if (sends && (machine().peek(bus_port) & (atn_out | data_out)) == data_out) met_misuse_ = true;
    }

    bool met_misuse_ = false;
};

std::optional<CallResult> call_patiently(Machine& machine, const FileStep& step) {
    MisuseWatcher tracker(machine);
    tracker.begin_call(jump_table_symbols().find(step.call).value(), step.inputs);
    for (Cycle since = machine.cycles();; since = machine.cycles()) {
        tracker.run(patience);
        if (tracker.met_misuse()) return std::nullopt;
        if (const auto result = tracker.take_result()) return result;
        if (bus_events(machine, since).empty()) return std::nullopt;
    }
}

std::string hex(unsigned value) { return fmt::format("${:02X}", value); }

std::string digest(std::span<const std::uint8_t> bytes) {
    const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    return fmt::format("hash {:x}", std::hash<std::string_view>{}(text));
}

std::string traffic(const Machine& machine, const FileStep& step) {
    std::vector<std::string> items;
    for (const BusEvent& event : bus_events(machine)) items.push_back(to_string(event));
    if (step.call == "LOAD") drop_loader_probe(items);
    if (step.call == "SAVE") drop_second_offer(items);
    return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace

CallOutcome perform(Machine& machine, const FileStep& step) {
    const auto ram = machine.ram();
    const bool sends_to_rs232 = step.call == "CHROUT" && ram[kernal_ram::output_device] == rs232;
    if (sends_to_rs232 && ram[kernal_ram::rs232_output_pointer + 1] == 0) return {};
    prepare(machine, step);
    const bool byte_was_held = (ram[byte_held] & 0x80) != 0;
    const bool had_ended = (ram[kernal_ram::status] & end_of_file) != 0;
    const auto result = call_patiently(machine, step);
    if (!result) return {};
    if (sends_to_rs232) rest(machine, two_rs232_frames);

    const Registers& after = result->registers;
    // Stock waits for the first byte of a file that has none, and only STOP ends that.
    const bool load_stopped = step.call == "LOAD" && after.has(flag::carry) && after.a == 0;
    if (load_stopped && (ram[kernal_ram::status] & end_of_file) != 0) return {};
    // A held byte that nobody takes fails stock's LOAD. Ours has got rid of it before it opens the file.
    if (step.call == "LOAD" && byte_was_held && (ram[kernal_ram::status] & not_present) != 0) return {};
    // With an old end-of-file bit in the status, stock's ACPTR lets the talker run on after any byte.
    if (step.call == "ACPTR" && had_ended && !bus_events(machine).empty()) return {};
    // Stock's SAVE goes on, and can succeed, though no device has taken the name.
    const auto was_sent = [](const BusEvent& event) { return event.kind == BusEvent::Kind::sent; };
    const bool save_went_on = step.call == "SAVE" && (!after.has(flag::carry) || after.a == 0);
    if (save_went_on && std::ranges::none_of(bus_events(machine), was_sent)) return {};

    const auto flag_text = [&](std::uint8_t bit) { return (after.p & bit) != 0 ? "set" : "clear"; };
    CallOutcome outcome{true,
                        result->stack_used,
                        {{"A", hex(after.a)},
                         {"X", hex(after.x)},
                         {"Y", hex(after.y)},
                         {"carry", flag_text(flag::carry)},
                         {"Z", flag_text(flag::zero)},
                         {"I", flag_text(flag::interrupt)},
                         {"D", flag_text(flag::decimal)},
                         {"V", flag_text(flag::overflow)},
                         {"N", flag_text(flag::negative)},
                         {"stack", result->stack_balanced ? "balanced" : "unbalanced"},
                         {"bus", traffic(machine, step)},
                         {"$DD00 outputs", hex(machine.peek(bus_port) & 0x3b)},
                         {"file tables", fmt::format("{:02X}", fmt::join(ram.subspan(0x0259, 30), " "))},
                         {"$0285", hex(ram[0x0285])},
                         {"screen", digest(ram.subspan(screen, kernal_ram::screen_size))},
                         {"loaded RAM", digest(ram.subspan(file_steps_ram::file_area, 0x300))}}};
    for (const std::uint8_t address : variables) outcome.facts[hex(address)] = hex(ram[address]);
    return outcome;
}

Machine boot_for_file_steps(const Bytes& kernal, BusSetup bus) {
    Machine machine = boot_kernal(kernal);
    if (bus != BusSetup::empty) machine.attach<Drive>(8, DriveKind::standard, disk_for_steps());
    if (bus == BusSetup::two_drives_and_printer) {
        machine.attach<Drive>(9, DriveKind::standard, disk_for_steps());
        machine.attach<Printer>(4);
    }
    // The reset leaves its own scraps in these.
    for (const std::uint8_t address : {0xc1, 0xc2, 0xc3, 0xc4}) machine.ram()[address] = 0;
    return machine;
}

FileLockstep::FileLockstep(const Bytes& subject, const Bytes& reference, BusSetup bus)
    : subject_(boot_for_file_steps(subject, bus)), reference_(boot_for_file_steps(reference, bus)) {}

FileLockstep::Verdict FileLockstep::run(const FileSteps& steps) const {
    Machine subject = subject_;
    Machine reference = reference_;
    Verdict verdict;
    bool told_to_talk = false;
    for (const FileStep& step : steps) {
        const CallOutcome expected = perform(reference, step);
        if (!expected.returned) break;
        // A device that was told to talk, and is neither given the bus nor dismissed, speaks over what follows.
        if (told_to_talk && step.call != "TKSA" && step.call != "UNTLK") break;
        told_to_talk = step.call == "TALK";
        const CallOutcome actual = perform(subject, step);
        ++verdict.steps_compared;
        if (!actual.returned) {
            verdict.difference = fmt::format("{} hangs", step.call);
        } else if (actual.stack_used > expected.stack_used) {
            verdict.difference =
                fmt::format("{} uses {} bytes of stack, not {}", step.call, actual.stack_used, expected.stack_used);
        }
        for (const auto& [name, value] : actual.facts) {
            if (value != expected.facts.at(name) && !may_differ(step, name, expected)) {
                verdict.difference =
                    fmt::format("after {}, {} is {}, not {}", step.call, name, value, expected.facts.at(name));
            }
        }
        if (verdict.difference) break;
    }
    return verdict;
}

}  // namespace kernalkit
