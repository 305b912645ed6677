#include "harness/devices/modem/modem.hpp"

#include <catch2/catch.hpp>
#include <string_view>

#include "harness/machine/wires.hpp"

namespace kernalkit {
namespace {

constexpr Lines rxd = 1U << 0;
constexpr Lines rts = 1U << 1;
constexpr Lines cts = 1U << 6;
constexpr Lines dsr = 1U << 7;
constexpr Cycle bit = 1000;

// A modem at 1,000 cycles a bit, with the test as the computer. Levels are written as digits, in order of time.
struct Port {
    explicit Port(FrameFormat format = {}, double speed = 1) {
        format.baud = 1000;
        modem = &static_cast<Modem&>(wires.attach(std::make_unique<Modem>(format, speed)));
    }

    void wait(Cycle cycles) { wires.run_until(wires.now() + cycles); }
    bool is_high(Lines line) const { return (wires.lines() & line) != 0; }

    void send(std::string_view levels, Cycle cycles_each = bit) {
        for (const char level : levels) {
            wires.set_computer_pulls(level == '0' ? line::user_pa2 : 0);
            wait(cycles_each);
        }
    }

    std::string listen(int bits, Cycle cycles_each = bit) {
        std::string levels;
        for (int i = 0; i < bits; ++i) {
            wait(cycles_each / 2);
            levels += is_high(rxd) ? '1' : '0';
            wait(cycles_each / 2);
        }
        return levels;
    }

    Wires wires{1'000'000};
    Modem* modem;
};

using Bytes = std::vector<std::uint8_t>;
constexpr FrameFormat seven_even{.data_bits = 7, .parity = Parity::even};

}  // namespace

TEST_CASE("the modem frames a byte lowest bit first, with each kind of parity", "[modem]") {
    const auto [parity, levels] = GENERATE(table<Parity, std::string>({{Parity::none, "0110011111"},
                                                                       {Parity::odd, "0110010111"},
                                                                       {Parity::even, "0110011111"},
                                                                       {Parity::mark, "0110011111"},
                                                                       {Parity::space, "0110010111"}}));
    Port port({.data_bits = 5, .parity = parity, .stop_bits = 2});
    port.modem->send(Bytes{0xF3});
    CHECK(port.listen(10) == levels);
    CHECK((port.wires.take_falls() & line::user_flag) != 0);
    CHECK_FALSE(port.modem->is_sending());
}

TEST_CASE("the modem sends back to back, at its own speed", "[modem]") {
    Port port({}, 1.25);
    port.modem->send(Bytes{0x55, 0x0F});
    CHECK(port.listen(21, 800) == "010101010101111000011");
}

TEST_CASE("the modem injects faults", "[modem]") {
    Port port(seven_even);
    SECTION("parity") {
        port.modem->send(Bytes{'A'}, FrameFault::parity);
        CHECK(port.listen(10) == "0100000111");
    }
    SECTION("framing") {
        port.modem->send(Bytes{'A'}, FrameFault::framing);
        CHECK(port.listen(11) == "01000001001");
    }
    SECTION("break") {
        port.modem->send_break();
        CHECK(port.listen(21) == std::string(20, '0') + "1");
    }
}

TEST_CASE("the modem receives, and measures the bit time and the frame", "[modem]") {
    Port port(seven_even);
    port.send(
        "01000001011"
        "0110000111",
        1010);
    CHECK(port.modem->received() == Bytes{'A', 'C'});
    CHECK(port.modem->violations().empty());
    CHECK(port.modem->measured_bit_time() == Approx(1010));
    CHECK(port.modem->worst_edge() == Approx(0.09));
    CHECK(port.modem->shortest_frame() == 11);
}

TEST_CASE("the modem complains of a bad frame", "[modem]") {
    const auto [levels, cycles, complaint] =
        GENERATE(table<std::string, Cycle, std::string>({{"0100000111", bit, "wrong parity"},
                                                         {"01000001001", bit, "low stop bit"},
                                                         {"0100000101", 1052, "47% of a bit out of place"}}));
    Port port(seven_even);
    port.send(levels, cycles);
    REQUIRE(port.modem->violations().size() == 1);
    CHECK_THAT(port.modem->violations().front(), Catch::Contains(complaint));
}

TEST_CASE("the modem takes a short start bit for noise", "[modem]") {
    Port port;
    port.send("01", bit / 4);
    port.wait(20 * bit);
    CHECK(port.modem->received().empty());
}

TEST_CASE("the modem drives DSR, and CTS follows RTS after a delay", "[modem]") {
    Port port;
    port.modem->set_dsr(false);
    port.modem->set_cts(ClearToSend::follows_rts);
    port.wires.set_computer_pulls(rts);
    port.wait(Modem::cts_delay_us - 1);
    CHECK_FALSE(port.is_high(dsr));
    CHECK_FALSE(port.modem->rts());
    CHECK(port.is_high(cts));
    port.wait(1);
    CHECK_FALSE(port.is_high(cts));
}

}  // namespace kernalkit
