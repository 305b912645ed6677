#include "tools/logic/faults/trial.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/devices/bus/long_cable.hpp"
#include "harness/devices/disk/disk_files.hpp"
#include "harness/devices/drive/drive.hpp"
#include "harness/devices/tape/datasette.hpp"
#include "harness/devices/tape/tape_format.hpp"
#include "harness/machine/screen.hpp"
#include "harness/suite/runner/calls.hpp"
#include "harness/suite/runner/kernal_ram.hpp"
#include "harness/support/paths.hpp"
#include "tools/logic/faults/disk_checks.hpp"
#include "tools/logic/faults/eavesdropper.hpp"
#include "tools/logic/faults/media.hpp"
#include "tools/logic/running/program_file.hpp"

namespace kernalkit::faults {
namespace {

constexpr int drive_number = 8;
constexpr int tape_number = 1;
constexpr std::size_t guard_size = 256;  // after the data, which no job that succeeds may touch
constexpr std::uint8_t guard_byte = 0xA5;

constexpr Cycle drive_warm_up = 1'500'000;  // which a KERNAL may allow for after a reset
constexpr Cycle patience = 4'000'000;       // beyond the job's usual time
constexpr Cycle slice = 100'000;
constexpr Cycle longest_silence = 1'200'000;  // on the bus, with a drive that has nothing to wait for
constexpr Cycle time_for_restore = 300'000;
constexpr int restore_presses = 3;
constexpr Cycle longest_job = 60'000'000;
constexpr Cycle shortest_edge_gap = 4;
constexpr int glitch_octaves = 12;  // 2 to 4,096 cycles. Short ones are as likely as long ones, and harder to notice.
constexpr int first_dos_error = 20;
constexpr int longest_rise = 6000;          // nanoseconds
constexpr int longest_jiffydos_rise = 500;  // that protocol has no check, and little margin
constexpr int longest_eoi_delay = 20'000;   // microseconds
constexpr std::uint8_t mismatch_status = 0x10;

constexpr std::uint16_t vic_sprite_y = 0xD001;
constexpr std::uint16_t vic_control = 0xD011;
constexpr std::uint16_t vic_raster = 0xD012;
constexpr std::uint16_t vic_sprite_enable = 0xD015;
constexpr std::uint16_t vic_interrupt_enable = 0xD01A;

// The least that takes a protocol through all its phases, a change of block included.
std::size_t data_size(const Plan& plan) {
    if (plan.protocol == Protocol::tape) return 100;
    if (plan.protocol == Protocol::loader && plan.is_program()) return 1200;
    return plan.protocol == Protocol::jiffydos ? 600 : 300;
}

DriveKind drive_kind(const Plan& plan, Dice& dice) {
    using enum DriveKind;
    if (plan.protocol == Protocol::loader) return c1541;
    if (plan.mishap == Mishap::none) return plan.protocol == Protocol::jiffydos ? jiffydos : standard;
    if (plan.protocol == Protocol::jiffydos) return dice.one_of({jiffydos, sd2iec, meatloaf, ultimate});
    return dice.one_of({standard, c1581, pi1541});
}

std::string difference(const Bytes& expected, const Bytes& actual) {
    const auto [right, wrong] = std::ranges::mismatch(expected, actual);
    if (right != expected.end() && wrong != actual.end()) {
        return fmt::format("byte {} of {} is ${:02X}, not ${:02X}", right - expected.begin(), actual.size(), *wrong,
                           *right);
    }
    return expected == actual ? "" : fmt::format("{} bytes instead of {}", actual.size(), expected.size());
}

class Trial {
public:
    Trial(const Subject& subject, const Plan& plan, const Rehearsal& usual)
        : subject_(subject),
          plan_(plan),
          usual_(usual),
          dice_(plan.seed),
          machine_(subject.machines()[dice_.below(subject.machines().size())]),
          buffer_(subject.address_of("buffer")),
          data_(data_size(plan)) {
        const int lowest = is_tape() ? 1 : 0;  // a zero ends a file on tape
        for (std::uint8_t& byte : data_) byte = dice_.between(lowest, 0xFF);
        story_ = machine_.config().video == VideoStandard::pal ? "pal" : "ntsc";
    }

    void attach_device(const Bytes& dos_rom) {
        if (is_tape()) return attach_tape(tape_for(plan_, buffer_, data_, dice_));
        const DriveKind kind = drive_kind(plan_, dice_);
        story_ += fmt::format(", {} drive", drive_model(kind).name);
        const Bytes file = disk_file(plan_, buffer_, data_);
        disk_ = disk_for(plan_, file, dice_);
        DriveOptions options{.dos_rom = kind == DriveKind::c1541 ? dos_rom : Bytes()};
        if (plan_.mishap == Mishap::slip) {
            options.slip = slip_for(*disk_, file, dice_);
            story_ += fmt::format(", onto track {} for {}", options.slip.lands_on, options.slip.track);
        } else if (plan_.mishap == Mishap::slow_eoi) {
            options.eoi_delay = dice_.between(drive_model(kind).timing.eoi_delay, longest_eoi_delay);
            story_ += fmt::format(", {} us", *options.eoi_delay);
        } else if (plan_.mishap == Mishap::slow_edges) {
            const int rise =
                dice_.between(1, plan_.protocol == Protocol::jiffydos ? longest_jiffydos_rise : longest_rise);
            machine_.attach<LongCable>(rise);
            story_ += fmt::format(", {} ns", rise);
        }
        machine_.attach<Drive>(drive_number, kind, disk_, options);
        bus_ = &machine_.attach<Eavesdropper>();
    }

    Rehearsal rehearse() {
        bool ran_code = false;
        if (disk_) drive().watch_uploaded_code([&](auto&&...) { ran_code = true; });
        const TrialResult result = run();
        return {result, took_, is_tape() ? 0 : bus_->edges(), ran_code};
    }

    TrialResult run() {
        rest(machine_, dice_.between(1, machine_.timing().cycles_per_frame()));
        const Onset onset = choose_onset();
        start_client(plan_.mishap == Mishap::raster || (plan_.mishap == Mishap::sprites && onset != Onset::at_once));
        if (await(onset)) strike();
        await_the_end();
        took_ = machine_.cycles() - start_;
        Ending ending = judge();
        if (const std::string harm = check_disk(ending); !harm.empty()) ending = tell(Ending::harm, harm);
        return {ending, story_, glitch_hit_plain_bytes_};
    }

private:
    enum class Onset : std::uint8_t { built_in, at_once, any_cycle, any_edge };

    bool is_tape() const { return plan_.protocol == Protocol::tape; }
    Drive& drive() { return *machine_.find<Drive>(); }
    bool save_succeeded() const { return machine_.peek(subject_.address_of("save_succeeded")) != 0; }
    bool drive_is_frozen() { return disk_ && drive().fault() >= Fault::unplug && drive().fault() <= Fault::hold_clock; }

    void attach_tape(Pulses tape) {
        machine_.attach<Datasette>(std::move(tape), plan_.writes() ? Datasette::Key::record : Datasette::Key::play);
    }

    // A KERNAL may keep its loader from a program that has its own interrupt, so the client has one only if it must.
    void start_client(bool hooks_interrupt) {
        std::fill_n(&machine_.ram()[buffer_], data_.size() + guard_size, guard_byte);
        if (plan_.writes() || plan_.job == Job::verify) std::ranges::copy(data_, &machine_.ram()[buffer_]);
        memory_differs_ = plan_.job == Job::verify && plan_.mishap != Mishap::none && dice_.toss();
        if (memory_differs_) machine_.ram()[buffer_ + dice_.below(data_.size())] ^= 1 << dice_.below(8);
        machine_.poke(subject_.address_of("hooks_interrupt"), hooks_interrupt ? 1 : 0);
        machine_.poke_word(subject_.address_of("end"), buffer_ + (plan_.writes() ? data_.size() : 0));
        machine_.poke(subject_.address_of("load_secondary"), dice_.below(2));
        machine_.poke(subject_.address_of("unit"), is_tape() ? tape_number : drive_number);
        machine_.jump(subject_.address_of(fmt::format("{}_file", name_of(plan_.job))));
        machine_.run_until(subject_.address_of("ready"), default_cycle_limit);
        start_ = machine_.cycles();
    }

    // Sprites and raster interrupts are as often there from the start. A drive with a disk leaves the bus idle for most
    // of the time, so every other fault waits for a random edge on it rather than for a random cycle.
    Onset choose_onset() {
        using enum Mishap;
        constexpr std::array built_in{full,       write_protect, damage, dropout, name_taken,
                                      slow_edges, slow_eoi,      slip,   none};
        if (std::ranges::count(built_in, plan_.mishap) != 0) return Onset::built_in;
        if ((plan_.mishap == sprites || plan_.mishap == raster) && dice_.toss()) return Onset::at_once;
        return is_tape() || dice_.toss() ? Onset::any_cycle : Onset::any_edge;
    }

    // False if there is nothing to strike, or the client has ended first.
    bool await(Onset onset) {
        if (onset == Onset::any_cycle) return run_for(dice_.below(usual_.cycles));
        if (onset != Onset::any_edge) return onset == Onset::at_once;
        const std::uint32_t edge = dice_.below(usual_.edges);
        while (bus_->edges() < edge && machine_.cycles() - start_ < usual_.cycles + patience) {
            if (!run_for(shortest_edge_gap * (edge - bus_->edges()) + dice_.between(1, 64))) return false;
        }
        return true;
    }

    // False once the client has ended, one way or another.
    bool run_for(Cycle cycles) {
        if (stop_ == Stop::out_of_cycles && cycles > 0) {
            stop_ = machine_.run({.cycles = cycles, .until = warm_start_, .debug_exit = true});
        }
        return stop_ == Stop::out_of_cycles;
    }

    // A run that is still busy is a wait only long after its usual time, since a KERNAL may start again in a slower
    // way.
    void await_the_end() {
        const Cycle longest = usual_.cycles + patience * (plan_.protocol == Protocol::loader ? 4 : 1);
        const Cycle silence = plan_.protocol == Protocol::loader && !drive_is_frozen() ? patience : longest_silence;
        const Cycle since = machine_.cycles();
        while (run_for(slice) && machine_.cycles() - start_ < longest &&
               (is_tape() || bus_->silence(since) < silence)) {
        }
    }

    void strike() {
        struck_after_save_ = save_succeeded();
        story_ += fmt::format(", at cycle {} near ${:04X}", machine_.cycles() - start_, machine_.registers().pc);
        switch (plan_.mishap) {
            case Mishap::unplug:
                return is_tape() ? machine_.find<Datasette>()->press(Datasette::Key::stop) : set_fault(Fault::unplug);
            case Mishap::reset: return set_fault(Fault::reset);
            case Mishap::stall: return set_fault(Fault::stall);
            case Mishap::stuck_data: return set_fault(Fault::hold_data);
            case Mishap::stuck_clock: return set_fault(Fault::hold_clock);
            case Mishap::eject: return set_fault(Fault::eject);
            case Mishap::dirty_head: return set_fault(Fault::dirty_head);
            case Mishap::glitch: return glitch();
            case Mishap::stop: return machine_.press(Key::run_stop);
            case Mishap::raster: return start_raster_interrupts();
            case Mishap::sprites: return show_sprites();
            default: return machine_.press_restore();
        }
    }

    void set_fault(Fault fault) { drive().set_fault(fault); }

    void glitch() {
        const Fault fault = dice_.one_of({Fault::hold_data, Fault::hold_clock});
        const std::uint32_t half = 1U << dice_.below(glitch_octaves);
        const Cycle from = machine_.cycles();
        glitch_hit_plain_bytes_ = bus_->device_is_addressed();
        set_fault(fault);
        run_for(dice_.between(half + 1, 2 * half));
        set_fault(Fault::none);
        story_ += fmt::format(", {} for {}", name_of(fault), machine_.cycles() - from);
    }

    void start_raster_interrupts() {
        machine_.poke(subject_.address_of("raster_work"), dice_.below(0x100));
        machine_.poke(vic_control, machine_.peek(vic_control) & 0x7F);
        machine_.poke(vic_raster, dice_.below(0x100));
        machine_.poke(vic_interrupt_enable, 1);
    }

    // In mid-job only an interrupt can switch them on, so that is left to the client's.
    void show_sprites() {
        const int spread = dice_.one_of({0, 3, 21});
        const int top = dice_.between(30, 230);
        for (int sprite = 0; sprite < 8; ++sprite) machine_.poke(vic_sprite_y + 2 * sprite, top + sprite * spread);
        const std::uint8_t sprites = dice_.toss() ? 0xFF : dice_.between(1, 0xFF);
        machine_.poke(machine_.cycles() == start_ ? vic_sprite_enable : subject_.address_of("sprites_wanted"), sprites);
    }

    Ending judge() {
        if (const std::string lost = check_claimed_save(); !lost.empty()) return tell(Ending::silent, lost);
        if (stop_ == Stop::debug_exit) {
            const std::uint8_t status = machine_.peek(kernal_ram::status);
            if (machine_.debug_exit_value() != 0) {
                if (memory_differs_ && (status & mismatch_status) != 0) return Ending::right;
                return tell(Ending::error, fmt::format("status ${:02X}", status));
            }
            const std::string wrong = plan_.writes() ? check_written() : check_read();
            return wrong.empty() ? Ending::right : tell(Ending::silent, wrong);
        }
        if (stop_ == Stop::reached) return tell(Ending::crash, "BASIC was restarted");
        const std::string place = fmt::format("${:04X}", machine_.registers().pc);
        if (stop_ == Stop::jammed) return tell(Ending::crash, "the processor jammed at " + place);
        if (stop_and_restore()) return tell(Ending::wait, "at " + place);
        return tell(Ending::crash, "STOP and RESTORE do not end the wait at " + place);
    }

    // True if that brings the prompt back.
    bool stop_and_restore() {
        machine_.press(Key::run_stop);
        for (int press = 0; press < restore_presses; ++press) {
            machine_.press_restore();
            if (machine_.run_until(warm_start_, time_for_restore) != Stop::reached) continue;
            machine_.release_all_keys();
            return run_until_input(machine_, time_for_restore);
        }
        return false;
    }

    Ending tell(Ending ending, const std::string& detail) {
        story_ += ": " + detail;
        return ending;
    }

    // These return what is wrong, or nothing.
    std::string check_read() {
        const auto ram = machine_.ram();
        const std::uint16_t end = std::max(buffer_, machine_.peek_word(subject_.address_of("end")));
        std::string wrong = difference(data_, {&ram[buffer_], &ram[end]});
        if (wrong.empty() && std::ranges::count(ram.subspan(end, guard_size), guard_byte) != guard_size) {
            return "memory after the data was changed";
        }
        return wrong;
    }

    // BASIC looks only at the carry, and its user at the drive's error channel. A drive that has restarted
    // acts just like one whose disk is full, so there the status byte has to do.
    std::string check_claimed_save() {
        if (is_tape() || !save_succeeded() || struck_after_save_) return "";
        const bool looks_full = plan_.mishap == Mishap::reset && machine_.peek(kernal_ram::status) != 0;
        const bool may_be_retrying = stop_ != Stop::debug_exit;
        if (!drive_is_frozen() && (looks_full || may_be_retrying || drive().error() >= first_dos_error)) return "";
        const std::string wrong = check_written();
        return wrong.empty() ? "" : "SAVE gave no error, but " + wrong;
    }

    std::string check_disk(Ending ending) {
        const std::optional<DiskImage> after = disk_ ? drive().disk() : std::nullopt;
        if (!disk_ || !after) return "";
        const std::string harm = harm_done(*disk_, *after);
        return harm.empty() && plan_.writes() && ending == Ending::right ? misbooked(*disk_, *after, file_name) : harm;
    }

    std::string check_written() {
        if (is_tape()) return check_recorded(machine_.find<Datasette>()->tape());
        const std::optional<DiskImage> disk = drive().disk();
        const std::optional<Bytes> file = disk ? file_contents(*disk, file_name) : std::nullopt;
        return file ? difference(disk_file(plan_, buffer_, data_), *file) : "the file is not on the disk";
    }

    // A recording with blemishes is good enough if the same KERNAL reads it back.
    std::string check_recorded(const Pulses& tape) const {
        const DecodedTape decoded = decode_tape(tape);
        if (decoded.fault.empty() && std::ranges::equal(decoded.blocks, tape_file(plan_, buffer_, data_), {},
                                                        &TapeBlock::payload, &TapeBlock::payload)) {
            return "";
        }
        const Job job = plan_.is_program() ? Job::load : Job::read;
        Trial playback(subject_, {Protocol::tape, job, Mishap::none, plan_.seed}, usual_);
        playback.attach_tape(tape);
        return playback.run().ending == Ending::right ? "" : "the tape cannot be read back";
    }

    const Subject& subject_;
    Plan plan_;
    const Rehearsal& usual_;
    Dice dice_;
    Machine machine_;
    std::uint16_t warm_start_ = machine_.peek_word(basic_warm_vector);
    std::uint16_t buffer_;
    Bytes data_;
    std::optional<DiskImage> disk_;  // as it was at the start
    bool memory_differs_ = false;    // from the file that is verified
    const Eavesdropper* bus_ = nullptr;
    bool struck_after_save_ = false;  // Commodore's DOS is then still writing
    bool glitch_hit_plain_bytes_ = false;
    Cycle start_ = 0;
    Cycle took_ = 0;
    Stop stop_ = Stop::out_of_cycles;
    std::string story_;
};

}  // namespace

Subject::Subject(const Bytes& kernal, Bytes dos_rom) : dos_rom_(std::move(dos_rom)) {
    const std::filesystem::path file = data_file("programs/fault_client.prg");
    const Prg client = parse_prg(read_file(file), file);
    labels_.load(data_file("programs/fault_client.labels"));
    for (const VideoStandard video : {VideoStandard::pal, VideoStandard::ntsc}) {
        Machine& machine = machines_.emplace_back(boot_kernal(kernal, {.video = video}));
        machine.jump(machine.peek_word(basic_cold_vector));  // the console must be able to prompt again
        machine.run_until(kernal_call("CHRIN"), default_cycle_limit);
        CallTracker(machine).come_to_rest();
        call_routine(machine, kernal_call("SETMSG"), {.a = 0});
        rest(machine, drive_warm_up);
        std::ranges::copy(client.bytes, &machine.ram()[client.address]);
    }
}

Rehearsal Subject::rehearse(Protocol protocol, Job job) const {
    const auto rehearse_with = [&](const Bytes& dos_rom) {
        const Rehearsal unknown{.result = {}, .cycles = longest_job};
        Trial trial(*this, {protocol, job}, unknown);
        trial.attach_device(dos_rom);
        return trial.rehearse();
    };
    Rehearsal rehearsal = rehearse_with(dos_rom_);
    // Only our DOS tells uploaded code from its own.
    if (!dos_rom_.empty() && protocol == Protocol::loader)
        rehearsal.ran_uploaded_code = rehearse_with({}).ran_uploaded_code;
    return rehearsal;
}

TrialResult Subject::run(const Plan& plan, const Rehearsal& usual) const {
    Trial trial(*this, plan, usual);
    trial.attach_device(dos_rom_);
    return trial.run();
}

}  // namespace kernalkit::faults
