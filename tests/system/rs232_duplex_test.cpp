// RS-232 in both directions at once, with the screen on, for as long as a real transfer lasts.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "harness/devices/modem/modem.hpp"
#include "harness/machine/roms.hpp"
#include "harness/machine/screen.hpp"
#include "harness/suite/cases/values.hpp"
#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t setlfs = 0xFFBA;
constexpr std::uint16_t setnam = 0xFFBD;
constexpr std::uint16_t open = 0xFFC0;
constexpr std::uint16_t chkin = 0xFFC6;
constexpr std::uint16_t chkout = 0xFFC9;
constexpr std::uint16_t chrout = 0xFFD2;
constexpr std::uint16_t getin = 0xFFE4;
constexpr std::uint16_t input_write = 0x029B;
constexpr std::uint16_t input_read = 0x029C;
constexpr std::uint16_t output_read = 0x029D;
constexpr std::uint16_t output_write = 0x029E;
constexpr std::uint16_t idle_loop = 0xC000;
constexpr std::uint16_t name = 0xC100;

struct Line {
    int baud;
    VideoStandard video;
    CiaModel cia = CiaModel::mos6526;
    Parity parity = Parity::none;
    double speed = 1;
    Cycle pause = 0;  // before the start, which shifts the frames against the screen's bad lines
};

struct Outcome {
    std::size_t sound_in;
    std::size_t sound_out;
    double bit_time_error;
    double worst_edge;
    bool faultless;  // no byte too many, and no violation
};

// The length of the longest common subsequence: a lost byte does not count against those after it.
std::size_t sound_bytes(const Bytes& sent, const Bytes& arrived) {
    if (sent == arrived) return sent.size();
    std::vector<std::size_t> row(arrived.size() + 1);
    for (const std::uint8_t byte : sent) {
        std::size_t diagonal = 0;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t best = byte == arrived[i - 1] ? diagonal + 1 : std::max(row[i], row[i - 1]);
            diagonal = std::exchange(row[i], best);
        }
    }
    return row.back();
}

// Plays a terminal program, through the jump table.
class Terminal {
public:
    Terminal(const std::filesystem::path& kernal, const Line& line)
        : machine_(roms_with(load_kernal(kernal)), {.video = line.video, .cia = line.cia}) {
        REQUIRE(run_until_input(machine_));
        machine_.run_for(line.pause);
        modem_ = &machine_.attach<Modem>(FrameFormat{.baud = 1.0 * line.baud, .parity = line.parity}, line.speed);
        machine_.poke(idle_loop, 0x4C);  // JMP
        machine_.poke_word(idle_loop + 1, idle_loop);
        machine_.poke(name, line.baud == 1200 ? 8 : 10);
        machine_.poke(name + 1, line.parity == Parity::even ? 0x60 : 0);
        call(setlfs, 2, 2, 0);
        call(setnam, 2, name & 0xFF, name >> 8);
        call(open);
        call(chkin, 0, 2);
        call(chkout, 0, 2);
    }

    Outcome exchange(std::size_t count) {
        const Bytes outward = seeded_bytes(count, 1);
        const Bytes inward = seeded_bytes(count, 2);
        modem_->send(inward);
        const double bit_time = machine_.timing().clock_hz / modem_->format().baud;
        const auto frame_time = static_cast<Cycle>(bit_time * modem_->format().length());
        const Cycle end = machine_.cycles() + frame_time * (count + count / 20 + 5);
        Bytes arrived;
        auto next = outward.begin();
        while (machine_.cycles() < end) {
            if (machine_.peek(input_read) != machine_.peek(input_write)) arrived.push_back(call(getin));
            const bool has_room = (machine_.peek(output_write) + 1) % 256 != machine_.peek(output_read);
            if (next != outward.end() && has_room) call(chrout, *next++);
            machine_.run_for(50);
        }
        return {sound_bytes(inward, arrived), sound_bytes(outward, modem_->received()),
                modem_->measured_bit_time() / bit_time - 1, modem_->worst_edge(),
                arrived.size() == count && modem_->received().size() == count && modem_->violations().empty()};
    }

private:
    // Leaves the processor in the idle loop, and waits for it to be there first, since it may be in an interrupt.
    std::uint8_t call(std::uint16_t routine, std::uint8_t a = 0, std::uint8_t x = 0, std::uint8_t y = 0) {
        if (std::exchange(started_, true)) machine_.run_until(idle_loop, patience);
        auto& registers = machine_.registers();
        registers = {.a = a, .x = x, .y = y, .s = registers.s, .p = 0};
        machine_.call(routine, idle_loop);
        machine_.run_until(idle_loop, patience);
        return machine_.registers().a;
    }

    static constexpr Cycle patience = 200'000'000;

    Machine machine_;
    Modem* modem_ = nullptr;
    bool started_ = false;
};

Outcome require_lossless(const Line& line, std::size_t count) {
    const Outcome outcome = Terminal(data_file("kernal.rom"), line).exchange(count);
    CAPTURE(line.baud, line.video, line.cia, line.parity, line.speed, line.pause, outcome.worst_edge);
    CHECK(outcome.sound_in == count);
    CHECK(outcome.sound_out == count);
    CHECK(outcome.faultless);
    CHECK(std::abs(outcome.bit_time_error) < 0.02);
    return outcome;
}

std::string describe(const Outcome& outcome) {
    return fmt::format("{} in, {} out, bit time {:+.1f}%, worst edge {:.0f}% of a bit", outcome.sound_in,
                       outcome.sound_out, 100 * outcome.bit_time_error, 100 * outcome.worst_edge);
}

}  // namespace

TEST_CASE("RS-232 loses none of 10,000 bytes each way at once", "[rs232]") {
    const int baud = GENERATE(1200, 2400);
    require_lossless({baud, GENERATE(VideoStandard::pal, VideoStandard::ntsc)}, 10'000);
}

TEST_CASE("RS-232 at 2400 baud bears parity, and a modem that is 2% slow", "[rs232]") {
    const CiaModel cia = GENERATE(CiaModel::mos6526, CiaModel::mos8521);
    const Parity parity = GENERATE(Parity::none, Parity::even);
    require_lossless({2400, VideoStandard::pal, cia, parity, GENERATE(0.98, 1.0)}, 1000);
}

TEST_CASE("RS-232 at 2400 baud has room for a modem that is slightly fast", "[rs232]") {
    const VideoStandard video = GENERATE(VideoStandard::pal, VideoStandard::ntsc);
    require_lossless({2400, video, CiaModel::mos6526, Parity::none, 1.001}, 10'000);
    for (Cycle pause = 0; pause < 27'000; pause += 2711) {
        require_lossless({2400, video, CiaModel::mos6526, Parity::none, 1.002, pause}, 10'000);
    }
}

TEST_CASE("RS-232 at 1200 baud bears a modem that is 2% slow or fast", "[rs232]") {
    require_lossless({1200, VideoStandard::pal, CiaModel::mos6526, Parity::none, GENERATE(0.98, 1.02)}, 500);
}

TEST_CASE("RS-232's counts beside stock's", "[.rs232-figures]") {
    const int baud = GENERATE(1200, 2400);
    const Line line{baud, GENERATE(VideoStandard::pal, VideoStandard::ntsc)};
    fmt::print("{} baud, {}\n  ours:  {}\n", baud, line.video == VideoStandard::pal ? "PAL" : "NTSC",
               describe(require_lossless(line, 10'000)));
    if (const auto stock = find_stock_rom(StockRom::kernal)) {
        fmt::print("  stock: {}\n", describe(Terminal(*stock, line).exchange(10'000)));
    }
}

}  // namespace kernalkit
