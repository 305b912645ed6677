#include "harness/chips/via.hpp"

namespace kernalkit {
namespace {

constexpr int register_mask = 0x0F;

// A counter shows its latch in the cycle after loading, and $FFFF in the cycle after zero.
constexpr int cycles_beyond_latch = 2;

}  // namespace

// Timer 1 reloads in either mode; in one-shot mode it only stops setting its flag.
void Via::catch_up(Cycle now) {
    if (now >= t1_underflow_) {
        const Cycle period = t1_latch_ + cycles_beyond_latch;
        t1_last_underflow_ = now - (now - t1_underflow_) % period;
        t1_underflow_ = t1_last_underflow_ + period;
        if (t1_armed_) flags_ |= t1_flag;
        t1_armed_ = t1_armed_ && (acr_ & t1_free_running) != 0;
    }
    if (now >= t2_underflow_) {
        flags_ |= t2_flag;
        t2_underflow_ = never;
    }
}

std::uint16_t Via::t1_count(Cycle now) const { return now == t1_last_underflow_ ? 0xFFFF : t1_underflow_ - now - 1; }

std::uint8_t Via::read(int index, Cycle now, std::uint8_t pins_a, std::uint8_t pins_b) {
    catch_up(now);
    switch (static_cast<Register>(index & register_mask)) {
        case orb: return (orb_ & ddrb_) | (pins_b & ~ddrb_);
        case ora: flags_ &= ~ca1_flag; return port_a() & pins_a;
        case ora_no_handshake: return port_a() & pins_a;
        case ddrb: return ddrb_;
        case ddra: return ddra_;
        case t1_low: flags_ &= ~t1_flag; return t1_count(now) & 0xFF;
        case t1_high: return t1_count(now) >> 8;
        case t1_latch_low: return t1_latch_ & 0xFF;
        case t1_latch_high: return t1_latch_ >> 8;
        case t2_low: flags_ &= ~t2_flag; return t2_count(now) & 0xFF;
        case t2_high: return t2_count(now) >> 8;
        case sr: return sr_;
        case acr: return acr_;
        case pcr: return pcr_;
        case ifr: return flags_ | (irq(now) ? any_flag : 0);
        case ier: break;
    }
    return enabled_ | any_flag;
}

void Via::write(int index, std::uint8_t value, Cycle now) {
    catch_up(now);
    switch (static_cast<Register>(index & register_mask)) {
        case orb: orb_ = value; break;
        case ora: flags_ &= ~ca1_flag; [[fallthrough]];
        case ora_no_handshake: ora_ = value; break;
        case ddrb: ddrb_ = value; break;
        case ddra: ddra_ = value; break;
        case t1_low:
        case t1_latch_low: t1_latch_ = (t1_latch_ & 0xFF00) | value; break;
        case t1_high:
            t1_underflow_ = now + (value << 8 | (t1_latch_ & 0xFF)) + cycles_beyond_latch;
            t1_armed_ = true;
            [[fallthrough]];
        case t1_latch_high:
            t1_latch_ = value << 8 | (t1_latch_ & 0xFF);
            flags_ &= ~t1_flag;
            break;
        case t2_low: t2_latch_ = value; break;
        case t2_high:
            t2_underflow_ = t2_shows_ffff_ = now + (value << 8 | t2_latch_) + cycles_beyond_latch;
            flags_ &= ~t2_flag;
            break;
        case sr: sr_ = value; break;
        case acr: acr_ = value; break;
        case pcr: pcr_ = value; break;
        case ifr: flags_ &= ~value; break;
        case ier: enabled_ = ((value & any_flag) != 0 ? enabled_ | value : enabled_ & ~value) & ~any_flag; break;
    }
}

void Via::set_ca1(bool high) {
    if (high != ca1_ && high == ((pcr_ & ca1_on_rise) != 0)) flags_ |= ca1_flag;
    ca1_ = high;
}

}  // namespace kernalkit
