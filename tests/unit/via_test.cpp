#include "harness/chips/via.hpp"

#include <catch2/catch.hpp>

using namespace kernalkit;

namespace {

int read(Via& via, Via::Register index, Cycle now) { return via.read(index, now, 0xFF, 0xFF); }

}  // namespace

TEST_CASE("a VIA's port B reads its own outputs, and the outside on its inputs", "[drives]") {
    Via via;
    via.write(Via::ddrb, 0x0F, 1);
    via.write(Via::orb, 0x55, 2);
    CHECK(via.read(Via::orb, 3, 0xFF, 0xAA) == 0xA5);
    CHECK(via.port_b() == 0xF5);
}

TEST_CASE("a VIA's timer 1 flags after its count plus two, once or for ever", "[drives]") {
    const bool free_running = GENERATE(false, true);
    Via via;
    via.write(Via::acr, free_running ? Via::t1_free_running : 0, 1);
    via.write(Via::ier, Via::any_flag | Via::t1_flag, 2);
    via.write(Via::t1_low, 10, 3);
    via.write(Via::t1_high, 0, 100);
    CHECK(read(via, Via::t1_low, 101) == 10);
    CHECK(read(via, Via::t1_low, 111) == 0);
    CHECK_FALSE(via.irq(111));
    CHECK(via.irq(112));
    CHECK(read(via, Via::ifr, 112) == (Via::any_flag | Via::t1_flag));
    CHECK(read(via, Via::t1_low, 113) == 10);
    CHECK_FALSE(via.irq(123));
    CHECK(via.irq(124) == free_running);
}

TEST_CASE("a VIA's timer 2 flags once, and counts on through zero", "[drives]") {
    Via via;
    via.write(Via::t2_low, 5, 1);
    via.write(Via::t2_high, 0, 10);
    CHECK(read(via, Via::ifr, 16) == 0);
    CHECK(read(via, Via::ifr, 17) == Via::t2_flag);
    CHECK(read(via, Via::t2_low, 18) == 0xFE);
    CHECK(read(via, Via::ifr, 200'000) == 0);
}

TEST_CASE("a VIA's CA1 flags on the chosen edge, until port A is read", "[drives]") {
    const bool on_rise = GENERATE(false, true);
    Via via;
    via.write(Via::pcr, on_rise ? 1 : 0, 1);
    via.set_ca1(true);
    CHECK(read(via, Via::ifr, 2) == (on_rise ? Via::ca1_flag : 0));
    read(via, Via::ora, 3);
    via.set_ca1(false);
    read(via, Via::ora_no_handshake, 4);
    CHECK(read(via, Via::ifr, 5) == (on_rise ? 0 : Via::ca1_flag));
}
