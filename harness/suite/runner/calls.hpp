// Booting a KERNAL, and calling its routines from C++.
//
//     Machine machine = boot_kernal(image);  // copy it rather than boot again
//     const CallResult result = call_routine(machine, kernal_call("CHKIN"), {.x = 5});
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "harness/machine/machine.hpp"
#include "harness/suite/cases/jump_table.hpp"
#include "harness/support/files.hpp"

namespace kernalkit {

// Where calls return to, and where the processor rests between them. The three bytes there hold a JMP while it does.
constexpr std::uint16_t resting_place = 0x03fc;
constexpr std::uint16_t basic_cold_vector = 0xa000;
constexpr std::uint16_t basic_warm_vector = 0xa002;
constexpr Cycle default_cycle_limit = 5'000'000;

struct BootError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// A machine with our console in BASIC's place, at rest where the KERNAL would start it. Throws BootError.
Machine boot_kernal(const Bytes& kernal, const MachineConfig& config = {});

struct CallResult {
    bool returned = false;  // false after a hang or a jam; the machine then stays where it got to
    bool stack_balanced = false;
    Registers registers;
    Cycle cycles = 0;    // with JSR, RTS and interrupts
    int stack_used = 0;  // with the return address, but without interrupts
};

// Calls a routine with A, X, Y and P of `inputs` (where I is set by default), then puts the processor back as it was.
// So this also works on a machine that is running BASIC.
CallResult call_routine(Machine& machine, std::uint16_t address, const Registers& inputs = {},
                        Cycle limit = default_cycle_limit);

// Lets time pass on a machine at rest, with interrupts. Machine::run_for would not find the JMP.
void rest(Machine& machine, Cycle cycles);

// The observer behind these functions. It follows calls and interrupts; derive from it to watch for more.
class CallTracker : public Observer {
public:
    explicit CallTracker(Machine& machine) : machine_(machine) {}

    void begin_call(std::uint16_t address, const Registers& inputs, std::span<const std::uint8_t> stacked = {},
                    bool as_interrupt = false);
    // Stops early, with Stop::observer, if the latest call returns.
    Stop run(Cycle cycles);
    // That call's result, once.
    std::optional<CallResult> take_result() { return std::exchange(result_, std::nullopt); }

    // Abandons whatever is running.
    void come_to_rest();
    void reset_machine();
    // Runs until the next IRQ has ended, so that all that follows starts at the same point of the clock's tick.
    void finish_next_interrupt();
    // If an interrupt is being served, lets it end, unless it takes unusually long.
    void finish_current_interrupt();

    bool has_call() const { return !calls_.empty(); }
    bool in_interrupt() const { return interrupt_ != Interrupt::none; }
    std::uint64_t irqs_ended() const { return irqs_ended_; }
    void restart_stack_measure();
    int stack_used() const { return stack_base_ - lowest_stack_; }

    void on_instruction(const Registers& registers, Cycle now) final;
    void on_interrupt(Interrupt kind, const Registers& registers) override;

protected:
    // Before each instruction that is not the return from a call.
    virtual void on_tracked_instruction(const Registers& /*registers*/, Cycle /*now*/) {}
    Machine& machine() const { return machine_; }

private:
    struct Call {
        Registers interrupted;
        Cycle start;
    };

    void note_stack(std::uint8_t pointer);
    void finish_call();
    void lay_jump();
    void lift_jump();

    Machine& machine_;
    std::vector<Call> calls_;
    bool call_arrived_ = false;
    std::optional<CallResult> result_;

    Interrupt interrupt_ = Interrupt::none;  // the outermost that is being served
    std::uint8_t stack_before_interrupt_ = 0;
    std::uint64_t irqs_ended_ = 0;
    std::optional<std::uint64_t> stop_after_irqs_;
    bool stop_outside_interrupts_ = false;
    int stack_base_ = 0;
    int lowest_stack_ = 0;

    std::optional<std::array<std::uint8_t, 3>> under_jump_;
};

}  // namespace kernalkit
