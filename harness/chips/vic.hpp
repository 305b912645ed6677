// The VIC-II, as a program sees it: the raster, its interrupts, and the cycles that it takes from the processor for bad
// lines and sprites. Like the CIA it skips the cycles in which nothing happens. vic_picture.hpp turns it into pixels.
//
// Omitted: changes to the picture within a line, and the tricks that need them (open side borders, FLI, VSP).
#pragma once

#include <array>
#include <cstdint>

#include "harness/chips/cycle.hpp"
#include "harness/chips/models.hpp"

namespace kernalkit {

// What the VIC can read.
class VideoMemory {
public:
    virtual std::uint8_t video_byte(std::uint16_t address) const = 0;  // 14 bits
    virtual std::uint8_t colour(std::uint16_t cell) const = 0;         // 10 bits

protected:
    ~VideoMemory() = default;
};

class Vic {
public:
    enum Register : std::uint8_t {
        sprite_0_x = 0x00,
        sprite_0_y = 0x01,
        sprite_x_high = 0x10,
        control_1 = 0x11,
        raster = 0x12,
        light_pen_x = 0x13,
        light_pen_y = 0x14,
        sprite_enable = 0x15,
        control_2 = 0x16,
        sprite_expand_y = 0x17,
        memory_pointers = 0x18,
        interrupt_flags = 0x19,
        interrupt_enable = 0x1A,
        sprite_priority = 0x1B,
        sprite_multicolour = 0x1C,
        sprite_expand_x = 0x1D,
        sprite_sprite_collisions = 0x1E,
        sprite_data_collisions = 0x1F,
        border_colour = 0x20,
        background_colour_0 = 0x21,
        sprite_multicolour_0 = 0x25,
        sprite_0_colour = 0x27,
        first_unused = 0x2F,
    };
    static constexpr int register_count = 0x40;
    static constexpr int sprite_count = 8;
    static constexpr int columns = 40;
    static constexpr int rows = 25;

    // Bits of control_1 and control_2.
    static constexpr std::uint8_t scroll_bits = 0x07;
    static constexpr std::uint8_t full_size = 0x08;  // 25 rows; 40 columns
    static constexpr std::uint8_t display_enable = 0x10;
    static constexpr std::uint8_t bitmap_mode = 0x20;
    static constexpr std::uint8_t extended_colour_mode = 0x40;
    static constexpr std::uint8_t raster_bit_8 = 0x80;
    static constexpr std::uint8_t multicolour_mode = 0x10;

    explicit Vic(VideoStandard standard);

    // Runs through cycle `moment`. A read or write after that is the bus access of that cycle.
    void run_until(Cycle moment, const VideoMemory& memory);
    // The first cycle in which irq() or wants_bus() may change by itself.
    Cycle next_event() const { return line_start_ + next_busy_cycle_; }

    std::uint8_t read(std::uint8_t reg);
    void write(std::uint8_t reg, std::uint8_t value);
    void trigger_light_pen();

    bool irq() const { return irq_lingers_ || wants_irq(); }
    // BA is low: the processor stops at its next read.
    bool wants_bus() const { return wants_bus_; }
    // The byte fetched in the first half of this cycle, which a read of nothing at all finds still on the bus.
    std::uint8_t last_fetch(const VideoMemory& memory) const;

    // The state of the line in hand, for drawing it.
    Cycle now() const { return now_; }
    int line() const { return line_; }
    std::uint8_t setting(int reg) const { return registers_[reg]; }
    bool in_vertical_border() const { return vertical_border_; }
    std::uint8_t cell_code(int column, const VideoMemory& memory) const;
    std::uint8_t cell_colour(int column, const VideoMemory& memory) const;
    std::uint8_t cell_pattern(int column, const VideoMemory& memory) const;
    int sprite_x(int sprite) const;
    std::uint32_t sprite_pattern(int sprite) const { return sprites_[sprite].pattern; }  // 24 bits; 0 if not shown

private:
    struct Sprite {
        std::uint8_t row_offset = 0;   // MCBASE
        std::uint8_t next_offset = 0;  // MC
        bool advances = true;          // the expansion flip-flop
        std::uint32_t pattern = 0;
    };

    int cycle() const { return static_cast<int>(now_ - line_start_); }  // in the line, from 1
    void tick(const VideoMemory& memory);
    void start_line();
    void end_row_of_pixels();
    void compare_raster();
    void tick_sprites(const VideoMemory& memory);
    void start_sprites();
    void finish_sprite_rows();
    void set_sprite_expansion(std::uint8_t value);
    bool times_collisions() const;
    void detect_collisions(const VideoMemory& memory, int beam);
    void latch_collisions(Register reg, std::uint8_t sprites, std::uint8_t interrupt);
    bool wants_irq() const { return (registers_[interrupt_flags] & registers_[interrupt_enable]) != 0; }
    bool is_bad_line() const;
    bool sprites_busy() const { return (fetching_ | showing_) != 0 || sprites_due() != 0; }
    std::uint8_t sprites_due() const;
    int find_next_busy_cycle() const;
    int cycles_into_sprite_slots() const;
    std::uint16_t matrix_address() const;
    std::uint8_t sprite_pointer(int sprite, const VideoMemory& memory) const;
    std::uint8_t sprite_byte(int sprite, int index, const VideoMemory& memory) const;

    VideoTiming timing_;
    int first_sprite_slot_;
    Cycle now_ = 0;
    Cycle line_start_ = 0;
    int next_busy_cycle_ = 1;
    int line_ = 0;
    std::array<std::uint8_t, register_count> registers_{};

    bool frame_ending_ = false;
    bool raster_matched_ = false;
    bool irq_lingers_ = false;  // a write lets the line go only in the next cycle
    bool light_pen_used_ = false;
    bool wants_bus_ = false;
    bool bad_lines_allowed_ = false;
    bool vertical_border_ = true;
    bool displaying_ = false;
    int first_cell_ = 0;  // VCBASE
    int pixel_row_ = 0;   // RC

    std::array<Sprite, sprite_count> sprites_{};
    std::uint8_t fetching_ = 0;  // the sprites whose DMA is on
    std::uint8_t showing_ = 0;   // those with a pattern
    int collisions_checked_to_ = 0;
};

}  // namespace kernalkit
