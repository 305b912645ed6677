// The NMOS 6502 core of the 6510 and of the 1541's processor: all 256 opcodes, each bus access on its own cycle.
// It is slow to compile, so include it in one source file for each kind of bus.
//
// Omitted: the ways in which ANE, LXA and the SH* group differ from chip to chip. They act as on most 6510s.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "harness/chips/alu.hpp"
#include "harness/chips/opcodes.hpp"
#include "harness/chips/registers.hpp"

namespace kernalkit {

// A Bus has these members:
//   read(address), write(address, value)   one cycle each; a read takes longer while RDY is low
//   requests()            the request:: bits as they stood when the latest cycle began
//   acknowledge_nmi()     forgets the NMI edge
//   stalled()             whether RDY held up the latest read
//   requests_before_stall()
//   take_overflow()       whether SO has fallen since the last call
template <class Bus>
class Cpu {
public:
    // Runs one instruction, or the entry to the pending interrupt. A jammed processor spends one cycle.
    static void step(CpuState& state, Bus& bus) {
        if (state.pending != Interrupt::none || state.jammed) [[unlikely]] {
            Cpu(state, bus).interrupt();
        } else {
            execute_next(state, bus);
        }
    }

    // The same, for a caller who knows that an instruction is next.
    static void execute_next(CpuState& state, Bus& bus) {
        static constexpr auto handlers = make_handlers(std::make_index_sequence<opcodes.size()>());
        const std::uint8_t opcode = bus.read(state.registers.pc++);
        if (bus.take_overflow()) state.registers.p |= flag::overflow;
        handlers[opcode](state, bus);
    }

private:
    using enum Operation;
    using enum Addressing;
    using Byte = std::uint8_t;
    using Word = std::uint16_t;

    // What ANE and LXA OR into A before they AND.
    static constexpr Byte ane_constant = 0xEF;
    static constexpr Byte ane_constant_after_stall = 0xEE;
    static constexpr Byte lxa_constant = 0xEE;

    Cpu(CpuState& state, Bus& bus) : state_(state), r_(state.registers), bus_(bus) {}

    template <std::size_t... Codes>
    static constexpr auto make_handlers(std::index_sequence<Codes...> /*codes*/) {
        return std::array{&handler<opcodes[Codes].operation, opcodes[Codes].addressing>...};
    }

    template <Operation Op, Addressing Mode>
    static void handler(CpuState& state, Bus& bus) {
        Cpu(state, bus).execute<Op, Mode>();
    }

    template <class... Operations>
    static constexpr bool any_of(Operation operation, Operations... others) {
        return ((operation == others) || ...);
    }

    template <Operation Op, Addressing Mode>
    [[gnu::always_inline]] void execute() {
        if constexpr (Mode == rel) {
            branch(condition(Op));
        } else if constexpr (any_of(Op, CLI, SEI, PLP)) {
            change_interrupt_mask<Op>();
        } else if constexpr (Op == BRK) {
            fetch();
            enter_handler(flag::brk);
        } else if constexpr (Op == JAM) {
            idle();
            --r_.pc;
            state_.jammed = true;
        } else {
            operate<Op, Mode>();
            poll(bus_.requests(), r_.p);
        }
    }

    template <Operation Op, Addressing Mode>
    [[gnu::always_inline]] void operate() {
        if constexpr (any_of(Op, JMP, JSR, RTS, RTI)) {
            jump<Op, Mode>();
        } else if constexpr (Mode == imp) {
            idle();
            implied(Op);
        } else if constexpr (Mode == acc) {
            idle();
            r_.a = modify(Op, r_.a);
        } else if constexpr (Mode == imm) {
            use(Op, fetch());
        } else if constexpr (any_of(Op, SHA, SHX, SHY, TAS)) {
            if constexpr (Op == TAS) r_.s = r_.a & r_.x;
            store_masked(Mode == izy ? pointer(fetch()) : fetch_word(), Mode == abx ? r_.x : r_.y, stored(Op));
        } else if constexpr (any_of(Op, STA, STX, STY, SAX)) {
            bus_.write(address<Mode>(true), stored(Op));
        } else if constexpr (any_of(Op, ASL, LSR, ROL, ROR, INC, DEC, SLO, SRE, RLA, RRA, ISC, DCP)) {
            const Word target = address<Mode>(true);
            const Byte old = bus_.read(target);
            bus_.write(target, old);
            bus_.write(target, modify(Op, old));
        } else {
            use(Op, bus_.read(address<Mode>(false)));
        }
    }

    // Bus cycles.

    [[gnu::always_inline]] Byte fetch() { return bus_.read(r_.pc++); }
    [[gnu::always_inline]] void idle() { bus_.read(r_.pc); }
    [[gnu::always_inline]] void idle_on_stack() { bus_.read(stack_page | r_.s); }
    [[gnu::always_inline]] void push(Byte value) { bus_.write(stack_page | r_.s--, value); }
    [[gnu::always_inline]] Byte pull() { return bus_.read(stack_page | ++r_.s); }
    [[gnu::always_inline]] void pull_status() { r_.p = pull() & ~(flag::brk | flag::unused); }

    [[gnu::always_inline]] Word fetch_word() {
        const Byte low = fetch();
        return low | fetch() << 8;
    }

    [[gnu::always_inline]] void push_pc() {
        push(r_.pc >> 8);
        push(r_.pc);
    }

    [[gnu::always_inline]] void pull_pc() {
        const Byte low = pull();
        r_.pc = low | pull() << 8;
    }

    // Addressing.

    static constexpr Word in_page_of(Word page, Word offset) { return (page & 0xFF00) | (offset & 0x00FF); }

    [[gnu::always_inline]] Word pointer(Word at) {
        const Byte low = bus_.read(at);
        return low | bus_.read(in_page_of(at, at + 1)) << 8;
    }

    [[gnu::always_inline]] Byte zero_page_indexed(Byte index) {
        const Byte base = fetch();
        bus_.read(base);
        return base + index;
    }

    // The first try is made before the carry has reached the high byte. A write cannot risk that, so it always waits.
    [[gnu::always_inline]] Word indexed(Word base, Byte index, bool writing) {
        const Word target = base + index;
        const Word first_try = in_page_of(base, target);
        if (writing || first_try != target) bus_.read(first_try);
        return target;
    }

    template <Addressing Mode>
    [[gnu::always_inline]] Word address([[maybe_unused]] bool writing) {
        if constexpr (Mode == zp) {
            return fetch();
        } else if constexpr (Mode == zpx || Mode == zpy) {
            return zero_page_indexed(Mode == zpx ? r_.x : r_.y);
        } else if constexpr (Mode == abx || Mode == aby) {
            return indexed(fetch_word(), Mode == abx ? r_.x : r_.y, writing);
        } else if constexpr (Mode == izx) {
            return pointer(zero_page_indexed(r_.x));
        } else if constexpr (Mode == izy) {
            return indexed(pointer(fetch()), r_.y, writing);
        } else if constexpr (Mode == ind) {
            return pointer(fetch_word());
        } else {
            return fetch_word();
        }
    }

    // Operations. Each switch is on a constant once inlined.

    [[gnu::always_inline]] void use(Operation operation, Byte value) {
        switch (operation) {
            case LDA: r_.a = alu::test(r_, value); break;
            case LDX: r_.x = alu::test(r_, value); break;
            case LDY: r_.y = alu::test(r_, value); break;
            case AND: r_.a = alu::test(r_, r_.a & value); break;
            case ORA: r_.a = alu::test(r_, r_.a | value); break;
            case EOR: r_.a = alu::test(r_, r_.a ^ value); break;
            case ADC: alu::add(r_, value); break;
            case SBC: alu::subtract(r_, value); break;
            case CMP: alu::compare(r_, r_.a, value); break;
            case CPX: alu::compare(r_, r_.x, value); break;
            case CPY: alu::compare(r_, r_.y, value); break;
            case BIT: alu::test_bits(r_, value); break;
            case NOP: break;
            default: use_undocumented(operation, value);
        }
    }

    void use_undocumented(Operation operation, Byte value) {
        switch (operation) {
            case LAX: r_.a = r_.x = alu::test(r_, value); break;
            case LAS: r_.a = r_.x = r_.s = alu::test(r_, r_.s & value); break;
            case LXA: r_.a = r_.x = alu::test(r_, (r_.a | lxa_constant) & value); break;
            case ANE:
                r_.a |= bus_.stalled() ? ane_constant_after_stall : ane_constant;
                r_.a = alu::test(r_, r_.a & r_.x & value);
                break;
            case ANC:
                r_.a = alu::test(r_, r_.a & value);
                r_.set(flag::carry, r_.has(flag::negative));
                break;
            case ALR: r_.a = alu::shift_right(r_, r_.a & value, false); break;
            case ARR: alu::and_rotate(r_, value); break;
            case SBX: r_.x = alu::compare(r_, r_.a & r_.x, value); break;
            default: break;
        }
    }

    [[gnu::always_inline]] Byte modify(Operation operation, Byte value) {
        switch (operation) {
            case ASL: return alu::shift_left(r_, value, false);
            case LSR: return alu::shift_right(r_, value, false);
            case ROL: return alu::shift_left(r_, value, r_.has(flag::carry));
            case ROR: return alu::shift_right(r_, value, r_.has(flag::carry));
            case INC: return alu::test(r_, value + 1);
            case DEC: return alu::test(r_, value - 1);
            case SLO: return modify_and_use(ASL, ORA, value);
            case SRE: return modify_and_use(LSR, EOR, value);
            case RLA: return modify_and_use(ROL, AND, value);
            case RRA: return modify_and_use(ROR, ADC, value);
            case ISC: return modify_and_use(INC, SBC, value);
            default: return modify_and_use(DEC, CMP, value);
        }
    }

    [[gnu::noinline]] Byte modify_and_use(Operation first, Operation second, Byte value) {
        const Byte result = modify(first, value);
        use(second, result);
        return result;
    }

    [[gnu::always_inline]] Byte stored(Operation operation) const {
        if (operation == STA) return r_.a;
        if (any_of(operation, STX, SHX)) return r_.x;
        if (any_of(operation, STY, SHY)) return r_.y;
        return r_.a & r_.x;
    }

    // The SH* group: the value collides with the high byte of the address, plus one, on an internal bus.
    void store_masked(Word base, Byte index, Byte value) {
        Word target = indexed(base, index, true);
        const Byte masked = value & ((base >> 8) + 1);
        if (in_page_of(base, target) != target) target = in_page_of(masked << 8, target);
        bus_.write(target, bus_.stalled() ? value : masked);
    }

    [[gnu::always_inline]] void implied(Operation operation) {
        switch (operation) {
            case CLC: r_.set(flag::carry, false); break;
            case SEC: r_.set(flag::carry, true); break;
            case CLD: r_.set(flag::decimal, false); break;
            case SED: r_.set(flag::decimal, true); break;
            case CLV: r_.set(flag::overflow, false); break;
            case INX: r_.x = alu::test(r_, r_.x + 1); break;
            case INY: r_.y = alu::test(r_, r_.y + 1); break;
            case DEX: r_.x = alu::test(r_, r_.x - 1); break;
            case DEY: r_.y = alu::test(r_, r_.y - 1); break;
            case TAX: r_.x = alu::test(r_, r_.a); break;
            case TAY: r_.y = alu::test(r_, r_.a); break;
            case TXA: r_.a = alu::test(r_, r_.x); break;
            case TYA: r_.a = alu::test(r_, r_.y); break;
            case TSX: r_.x = alu::test(r_, r_.s); break;
            case TXS: r_.s = r_.x; break;
            case PHA: push(r_.a); break;
            case PHP: push(r_.p | flag::brk | flag::unused); break;
            case PLA:
                idle_on_stack();
                r_.a = alu::test(r_, pull());
                break;
            default: break;
        }
    }

    // Flow of control.

    template <Operation Op, Addressing Mode>
    [[gnu::always_inline]] void jump() {
        if constexpr (Op == JMP) {
            r_.pc = address<Mode>(false);
        } else if constexpr (Op == JSR) {
            const Byte low = fetch();
            idle_on_stack();
            push_pc();
            r_.pc = low | bus_.read(r_.pc) << 8;
        } else {
            idle();
            idle_on_stack();
            if constexpr (Op == RTI) pull_status();
            pull_pc();
            if constexpr (Op == RTS) fetch();
        }
    }

    [[gnu::always_inline]] bool condition(Operation operation) const {
        const Byte tested = any_of(operation, BPL, BMI)   ? flag::negative
                            : any_of(operation, BVC, BVS) ? flag::overflow
                            : any_of(operation, BCC, BCS) ? flag::carry
                                                          : flag::zero;
        return r_.has(tested) == any_of(operation, BMI, BVS, BCS, BEQ);
    }

    // A branch does not look at the interrupt lines in its third cycle.
    [[gnu::always_inline]] void branch(bool taken) {
        const auto offset = static_cast<std::int8_t>(fetch());
        Byte requests = bus_.requests();
        if (taken) {
            idle();
            const Word target = r_.pc + offset;
            const Word first_try = in_page_of(r_.pc, target);
            if (first_try != target) {
                bus_.read(first_try);
                requests |= bus_.requests();
            }
            r_.pc = target;
        }
        poll(requests, r_.p);
    }

    // Interrupts.

    [[gnu::always_inline]] void poll(Byte requests, Byte status) {
        if (requests == 0) [[likely]] {
            return;
        }
        if ((requests & request::nmi) != 0) {
            state_.pending = Interrupt::nmi;
        } else if ((status & flag::interrupt) == 0) {
            state_.pending = Interrupt::irq;
        }
    }

    // The new mask comes too late for this instruction's own poll, unless a stall gives CLI or SEI the time.
    template <Operation Op>
    void change_interrupt_mask() {
        Byte status_when_polled = r_.p;
        idle();
        if constexpr (Op == PLP) {
            idle_on_stack();
            pull_status();
        } else {
            r_.set(flag::interrupt, Op == SEI);
            if (bus_.stalled()) {
                poll(bus_.requests_before_stall(), status_when_polled);
                status_when_polled = r_.p;
            }
        }
        poll(bus_.requests(), status_when_polled);
    }

    void interrupt() {
        const Interrupt kind = std::exchange(state_.pending, Interrupt::none);
        if (kind == Interrupt::reset) {
            restart();
        } else if (state_.jammed) {
            bus_.read(0xFFFF);
        } else {
            idle();
            idle();
            enter_handler(0);
        }
    }

    // The vector is chosen late, so an NMI takes over a BRK or IRQ that has begun. There is no poll at the end.
    void enter_handler(Byte brk_flag) {
        push_pc();
        push(r_.p | flag::unused | brk_flag);
        const bool nmi = (bus_.requests() & request::nmi) != 0;
        if (nmi) bus_.acknowledge_nmi();
        take_vector(nmi ? nmi_vector : irq_vector);
    }

    // As an interrupt, but the three pushes are reads.
    void restart() {
        state_.jammed = false;
        idle();
        idle();
        for (int pushes = 0; pushes < 3; ++pushes, --r_.s) idle_on_stack();
        take_vector(reset_vector);
    }

    void take_vector(Word vector) {
        r_.p |= flag::interrupt;
        r_.pc = pointer(vector);
    }

    CpuState& state_;
    Registers& r_;
    Bus& bus_;
};

}  // namespace kernalkit
