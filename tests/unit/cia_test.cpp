#include "harness/chips/cia.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace kernalkit {
namespace {

constexpr VideoTiming pal = video_timing(VideoStandard::pal);
constexpr std::uint8_t enable = 0x80;
constexpr std::uint8_t load_and_start = CiaTimer::force_load | CiaTimer::start;

// A CIA with a clock. Each access takes a cycle.
struct Bench {
    explicit Bench(CiaModel model = CiaModel::mos6526) : cia(model, pal) {}

    void wait(Cycle cycles) { cia.run_until(now += cycles); }
    void write(Cia::Register reg, std::uint8_t value) {
        wait(1);
        cia.write(reg, value);
    }
    int read(Cia::Register reg) {
        wait(1);
        return cia.read(reg);
    }
    void start_timer_a(std::uint16_t latch, std::uint8_t mode = 0) {
        write(Cia::ta_lo, latch);
        write(Cia::ta_hi, latch >> 8);
        write(Cia::cra, load_and_start | mode);
    }
    void set_time(int hours, int minutes, int seconds, int tenths) {
        write(Cia::tod_hr, hours);
        write(Cia::tod_min, minutes);
        write(Cia::tod_sec, seconds);
        write(Cia::tod_10ths, tenths);
    }
    Cycle wait_for_irq() {
        const Cycle start = now;
        while (!cia.irq() && now - start < 1'000'000) wait(1);
        return now - start;
    }

    Cia cia;
    Cycle now = 0;
};

TEST_CASE("A port shows its outputs, and its inputs float high", "[cia]") {
    Bench bench;
    bench.write(Cia::pra, 0x05);
    CHECK(bench.read(Cia::pra) == 0xFF);
    bench.write(Cia::ddra, 0x0F);
    CHECK(bench.read(Cia::pra) == 0xF5);
}

TEST_CASE("A running timer shows its latch twice and never zero", "[cia]") {
    Bench bench;
    bench.start_timer_a(3);
    bench.wait(2);
    std::vector<int> counts(9);
    for (int& count : counts) count = bench.read(Cia::ta_lo);
    CHECK(counts == std::vector{3, 2, 1, 3, 3, 2, 1, 3, 3});
}

TEST_CASE("A timer's period is its latch plus one", "[cia]") {
    Bench bench;
    bench.write(Cia::icr, enable | CiaInterrupts::timer_a);
    bench.start_timer_a(1000);
    bench.wait_for_irq();
    const Cycle first = bench.now;
    CHECK(bench.read(Cia::icr) == 0x81);
    bench.wait(2);
    REQUIRE(!bench.cia.irq());
    bench.wait_for_irq();
    CHECK(bench.now - first == 1001);
}

TEST_CASE("The 8521 interrupts a cycle before the 6526", "[cia]") {
    const auto delay = [](CiaModel model) {
        Bench bench(model);
        bench.write(Cia::icr, enable | CiaInterrupts::timer_a);
        bench.start_timer_a(10);
        return bench.wait_for_irq();
    };
    CHECK(delay(CiaModel::mos6526) == delay(CiaModel::mos8521) + 1);
}

TEST_CASE("A one-shot timer stops, and a masked source sets its flag but no IRQ", "[cia]") {
    Bench bench;
    bench.start_timer_a(5, CiaTimer::one_shot);
    bench.wait(100);
    CHECK(bench.read(Cia::cra) == CiaTimer::one_shot);
    CHECK(bench.read(Cia::ta_lo) == 5);
    CHECK(!bench.cia.irq());
    bench.write(Cia::icr, enable | CiaInterrupts::timer_a);
    CHECK(bench.wait_for_irq() == 2);
}

TEST_CASE("Timer B can count the underflows of timer A", "[cia]") {
    Bench bench;
    bench.write(Cia::tb_lo, 200);
    bench.write(Cia::tb_hi, 0);
    bench.write(Cia::crb, load_and_start | 0x40);
    bench.start_timer_a(99);
    bench.wait(1050);
    CHECK(bench.read(Cia::tb_lo) == 190);
}

TEST_CASE("Timer A can toggle PB6", "[cia]") {
    Bench bench;
    bench.start_timer_a(99, CiaTimer::port_output | CiaTimer::toggle_output);
    bench.wait(50);
    CHECK(bench.read(Cia::prb) == 0xFF);
    bench.wait(100);
    CHECK(bench.read(Cia::prb) == 0xBF);
}

TEST_CASE("The shift register sends a byte in sixteen underflows", "[cia]") {
    Bench bench;
    bench.write(Cia::icr, enable | CiaInterrupts::serial_port);
    bench.start_timer_a(99, 0x40);
    bench.write(Cia::sdr, 0x55);
    CHECK(bench.wait_for_irq() / 100 == 15);
}

TEST_CASE("A byte that was cut short is reported when the port is an output again", "[cia]") {
    Bench bench;
    bench.start_timer_a(99, 0x40);
    bench.write(Cia::sdr, 0x55);
    bench.wait(150);  // CNT is low
    bench.write(Cia::cra, 0x00);
    CHECK(bench.read(Cia::icr) == CiaInterrupts::timer_a);
    bench.write(Cia::cra, 0x40);
    CHECK(bench.read(Cia::icr) == CiaInterrupts::serial_port);
}

TEST_CASE("A 6526 that is read as its flag rises shows bit 7 to a second read, but does not interrupt", "[cia]") {
    Bench bench;
    bench.write(Cia::icr, enable | CiaInterrupts::flag_pin);
    bench.cia.pulse_flag();
    CHECK(bench.read(Cia::icr) == CiaInterrupts::flag_pin);
    CHECK(bench.read(Cia::icr) == 0x80);
    CHECK(!bench.cia.irq());
}

TEST_CASE("FLAG sets its bit", "[cia]") {
    Bench bench;
    bench.cia.pulse_flag();
    CHECK(bench.read(Cia::icr) == CiaInterrupts::flag_pin);
}

TEST_CASE("The clock passes from 11:59:59.9 to noon, and holds what is being read", "[cia]") {
    Bench bench;
    bench.write(Cia::cra, 0x80);
    bench.set_time(0x11, 0x59, 0x59, 9);
    bench.wait(pal.clock_hz / 10);
    CHECK(bench.read(Cia::tod_hr) == 0x92);
    bench.wait(pal.clock_hz * 2);
    CHECK(bench.read(Cia::tod_sec) == 0);
    CHECK(bench.read(Cia::tod_10ths) == 0);
    CHECK(bench.read(Cia::tod_sec) == 2);
}

TEST_CASE("The alarm interrupts at its time", "[cia]") {
    Bench bench;
    bench.write(Cia::cra, 0x80);
    bench.write(Cia::crb, 0x80);
    bench.set_time(0x02, 0, 0, 5);
    bench.write(Cia::crb, 0x00);
    bench.set_time(0x02, 0, 0, 0);
    bench.write(Cia::icr, enable | CiaInterrupts::alarm);
    CHECK(bench.wait_for_irq() == Approx(pal.clock_hz / 2).margin(50));
}

TEST_CASE("Skipping quiet cycles gives what single steps give, and hides no interrupt", "[cia]") {
    const CiaModel model = GENERATE(CiaModel::mos6526, CiaModel::mos8521);
    std::mt19937 random(1);
    Bench stepped(model);
    Bench skipping(model);
    for (int access = 0; access < 20'000; ++access) {
        const Cycle pause = random() % 2 == 0 ? random() % 4 : random() % 300;
        const Cycle promised = skipping.cia.next_event();
        for (Cycle cycle = 0; cycle < pause; ++cycle) {
            stepped.wait(1);
            if (stepped.now < promised && stepped.cia.irq() != skipping.cia.irq()) FAIL("early in access " << access);
        }
        skipping.wait(pause);
        const auto reg = static_cast<Cia::Register>(random() % Cia::register_count);
        if (random() % 2 == 0) {
            const std::uint8_t value = reg == Cia::ta_hi || reg == Cia::tb_hi ? 0 : random();
            stepped.write(reg, value);
            skipping.write(reg, value);
        } else if (stepped.read(reg) != skipping.read(reg)) {
            FAIL("access " << access << " reads another value");
        }
    }
    CHECK(stepped.cia.irq() == skipping.cia.irq());
}

}  // namespace
}  // namespace kernalkit
