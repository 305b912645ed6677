// A Commodore 64. It is a value: a copy, devices included, goes on exactly as the original would.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "harness/chips/cycle.hpp"
#include "harness/chips/models.hpp"
#include "harness/chips/registers.hpp"
#include "harness/machine/cartridge.hpp"
#include "harness/machine/keyboard.hpp"
#include "harness/machine/peripheral.hpp"

namespace kernalkit {

inline constexpr std::size_t ram_size = 0x10000;

struct Roms {
    std::vector<std::uint8_t> kernal;   // 8 KB
    std::vector<std::uint8_t> basic;    // 8 KB
    std::vector<std::uint8_t> chargen;  // 4 KB; empty reads as zeros
};

enum class RamPattern : std::uint8_t { stripes, zeros, ones, random };

struct MachineConfig {
    VideoStandard video = VideoStandard::pal;
    CiaModel cia = CiaModel::mos6526;
    RamPattern ram = RamPattern::stripes;
    bool scramble_cias = false;  // start with random CIA registers, as after a jump through the reset vector
    std::uint32_t seed = 1;      // for both kinds of randomness
};

// Told of all that the processor does during one run. It may end the run, at the end of the instruction in hand.
class Observer {
public:
    virtual ~Observer() = default;
    // Before each instruction, whose address is registers.pc. Calling stop() here leaves it unexecuted.
    virtual void on_instruction(const Registers& /*registers*/, Cycle /*now*/) {}
    // Before the processor pushes its state for an IRQ or NMI, or starts after a reset.
    virtual void on_interrupt(Interrupt /*kind*/, const Registers& /*registers*/) {}
    // Before each write lands, pushes and the dummy write of INC and its kin included. `to_ram` is false for I/O.
    virtual void on_write(std::uint16_t /*address*/, std::uint8_t /*value*/, bool /*to_ram*/) {}

protected:
    void stop() { stopping_ = true; }

private:
    friend class Board;
    bool stopping_ = false;
};

struct RunOptions {
    Cycle cycles = never;                  // ends at the first instruction boundary after so many more
    std::optional<std::uint16_t> until{};  // ends when the instruction at this address is next, even at the start
    Observer* observer = nullptr;
    bool debug_exit = false;  // ends after a write to $D7FF
};

enum class Stop : std::uint8_t { out_of_cycles, reached, observer, jammed, debug_exit };

class Board;
class Vic;
class VideoMemory;

class Machine {
public:
    // Switched on, and about to take the reset vector. Throws std::invalid_argument for a ROM of the wrong size.
    explicit Machine(const Roms& roms, const MachineConfig& config = {});
    Machine(const Machine& other);
    Machine& operator=(const Machine& other);
    Machine(Machine&& other) noexcept;
    Machine& operator=(Machine&& other) noexcept;
    ~Machine();

    const MachineConfig& config() const;
    VideoTiming timing() const { return video_timing(config().video); }
    Cycle cycles() const;

    // Running. When these return, every device has caught up.
    Stop run(const RunOptions& options);
    Stop run_for(Cycle cycles) { return run({.cycles = cycles}); }
    Stop run_until(std::uint16_t address, Cycle limit) { return run({.cycles = limit, .until = address}); }
    Stop step() { return run_for(1); }  // one instruction, or the entry to an interrupt
    std::uint8_t debug_exit_value() const;
    void reset();  // the reset line: RAM stays

    // The processor.
    Registers& registers();
    const Registers& registers() const;
    Interrupt pending_interrupt() const;  // taken before the next instruction, even if I is set meanwhile
    void jump(std::uint16_t address);     // forgets a jam, and a pending reset or IRQ
    void call(std::uint16_t address, std::uint16_t return_to);  // as JSR, but in no time

    // Memory as the processor sees it now. peek disturbs nothing; poke acts as a write does. Neither takes time.
    std::uint8_t peek(std::uint16_t address) const;
    std::uint16_t peek_word(std::uint16_t address) const;
    void poke(std::uint16_t address, std::uint8_t value);
    void poke_word(std::uint16_t address, std::uint16_t value);
    bool kernal_visible() const;
    // The same whatever is banked in. In ram(), bytes 0 and 1 show the processor port.
    std::span<std::uint8_t, ram_size> ram();
    std::span<const std::uint8_t, ram_size> ram() const;
    std::uint8_t peek_io(std::uint16_t address) const;     // $D000-$DFFF
    std::uint8_t peek_video(std::uint16_t address) const;  // the VIC's 16 KB
    // Changes a byte of the KERNAL ROM in this machine alone.
    void patch_kernal(std::uint16_t address, std::uint8_t value);

    // For drawing the picture.
    const Vic& vic() const;
    const VideoMemory& video_memory() const;

    // Controls.
    void press(Key key);
    void release(Key key);
    void release_all_keys();
    void press_restore();  // one NMI pulse
    void set_joystick(int port, std::uint8_t closed);
    void insert(Cartridge cartridge);  // before the first run, or followed by reset()

    // Devices. A reference lasts until detach; in a copy of the machine, look the device up again with find.
    Peripheral& attach(std::unique_ptr<Peripheral> device);
    template <class Device, class... Arguments>
    Device& attach(Arguments&&... arguments) {
        return static_cast<Device&>(attach(std::make_unique<Device>(std::forward<Arguments>(arguments)...)));
    }
    void detach(const Peripheral& device);
    const std::vector<std::unique_ptr<Peripheral>>& devices() const;
    // The `index`th attached device of a type, or null.
    template <class Device>
    Device* find(int index = 0) const {
        for (const auto& device : devices()) {
            auto* match = dynamic_cast<Device*>(device.get());
            if (match != nullptr && index-- == 0) return match;
        }
        return nullptr;
    }
    Lines lines() const;  // the wires that are high

private:
    std::unique_ptr<Board> board_;
};

}  // namespace kernalkit
