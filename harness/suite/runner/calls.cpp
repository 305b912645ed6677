#include "harness/suite/runner/calls.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/machine/roms.hpp"

namespace kernalkit {
namespace {

constexpr std::uint8_t jmp_opcode = 0x4c;
constexpr std::array<std::uint8_t, 3> resting_jump = {jmp_opcode, resting_place & 0xff, resting_place >> 8};
constexpr std::uint8_t resting_stack = 0xf6;  // as under a SYS typed at the prompt
constexpr Cycle jsr_cycles = 6;
constexpr Cycle longest_interrupt = 50'000;

}  // namespace

Machine boot_kernal(const Bytes& kernal, const MachineConfig& config) {
    Roms roms = roms_with(kernal);
    roms.basic = console_rom();
    Machine machine(roms, config);
    if (machine.run_until(roms.basic[0] | roms.basic[1] << 8, default_cycle_limit) != Stop::reached) {
        throw BootError(fmt::format("the KERNAL does not start BASIC; it is at ${:04X}", machine.registers().pc));
    }
    CallTracker tracker(machine);
    tracker.come_to_rest();
    tracker.finish_next_interrupt();
    return machine;
}

CallResult call_routine(Machine& machine, std::uint16_t address, const Registers& inputs, Cycle limit) {
    CallTracker tracker(machine);
    const Cycle start = machine.cycles();
    tracker.begin_call(address, inputs);
    tracker.run(limit);
    if (const auto result = tracker.take_result()) return *result;
    return {.registers = machine.registers(), .cycles = machine.cycles() - start, .stack_used = tracker.stack_used()};
}

void rest(Machine& machine, Cycle cycles) {
    CallTracker tracker(machine);
    tracker.run(cycles);
    tracker.finish_current_interrupt();
}

void CallTracker::begin_call(std::uint16_t address, const Registers& inputs, std::span<const std::uint8_t> stacked,
                             bool as_interrupt) {
    Registers& registers = machine_.registers();
    calls_.push_back({registers, machine_.cycles()});
    interrupt_ = Interrupt::none;
    restart_stack_measure();

    const auto push = [&](std::uint8_t byte) { machine_.ram()[stack_page + registers.s--] = byte; };
    const std::uint16_t return_address = as_interrupt ? resting_place : resting_place - 1;
    push(return_address >> 8);
    push(return_address & 0xff);
    if (as_interrupt) push(inputs.p | flag::unused);
    std::ranges::for_each(stacked, push);

    registers.a = inputs.a;
    registers.x = inputs.x;
    registers.y = inputs.y;
    registers.p = as_interrupt ? inputs.p | flag::interrupt : inputs.p;
    machine_.jump(address);
}

Stop CallTracker::run(Cycle cycles) {
    const Stop stop = machine_.run({.cycles = cycles, .observer = this});
    lift_jump();
    if (std::exchange(call_arrived_, false)) finish_call();
    return stop;
}

void CallTracker::finish_call() {
    const Call call = calls_.back();
    calls_.pop_back();
    result_ = CallResult{.returned = true,
                         .stack_balanced = machine_.registers().s == call.interrupted.s,
                         .registers = machine_.registers(),
                         .cycles = machine_.cycles() - call.start + jsr_cycles,
                         .stack_used = stack_used()};
    machine_.registers() = call.interrupted;
    machine_.jump(call.interrupted.pc);
}

void CallTracker::come_to_rest() {
    calls_.clear();
    interrupt_ = Interrupt::none;
    machine_.registers() = {.s = resting_stack, .p = 0};
    machine_.jump(resting_place);
}

void CallTracker::reset_machine() {
    calls_.clear();
    interrupt_ = Interrupt::none;
    machine_.reset();
}

void CallTracker::finish_next_interrupt() {
    stop_after_irqs_ = irqs_ended_ + 1;
    run(longest_interrupt);
    stop_after_irqs_.reset();
}

void CallTracker::finish_current_interrupt() {
    if (!in_interrupt()) return;
    stop_outside_interrupts_ = true;
    run(longest_interrupt);
    stop_outside_interrupts_ = false;
}

void CallTracker::restart_stack_measure() { stack_base_ = lowest_stack_ = machine_.registers().s; }

// An interrupt has ended when its bytes are off the stack, whether by RTI or because the stack was reset.
void CallTracker::note_stack(std::uint8_t pointer) {
    if (in_interrupt() && pointer >= stack_before_interrupt_) {
        if (interrupt_ == Interrupt::irq) ++irqs_ended_;
        interrupt_ = Interrupt::none;
    }
    if (!in_interrupt()) lowest_stack_ = std::min<int>(lowest_stack_, pointer);
}

void CallTracker::on_instruction(const Registers& registers, Cycle now) {
    note_stack(registers.s);
    if (registers.pc == resting_place && has_call()) {
        call_arrived_ = true;
        stop();
    } else if (irqs_ended_ == stop_after_irqs_ || (stop_outside_interrupts_ && !in_interrupt())) {
        stop();
    } else {
        if (registers.pc == resting_place) lay_jump();
        on_tracked_instruction(registers, now);
    }
}

void CallTracker::on_interrupt(Interrupt kind, const Registers& registers) {
    note_stack(registers.s);
    if (in_interrupt() || kind == Interrupt::reset) return;
    interrupt_ = kind;
    stack_before_interrupt_ = registers.s;
}

void CallTracker::lay_jump() {
    if (under_jump_) return;
    under_jump_ = resting_jump;
    std::ranges::swap_ranges(*under_jump_, machine_.ram().subspan(resting_place));
}

void CallTracker::lift_jump() {
    const auto place = machine_.ram().subspan(resting_place, resting_jump.size());
    if (under_jump_ && std::ranges::equal(place, resting_jump)) std::ranges::copy(*under_jump_, place.begin());
    under_jump_.reset();
}

}  // namespace kernalkit
