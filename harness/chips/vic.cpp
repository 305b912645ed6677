#include "harness/chips/vic.hpp"

#include <bit>
#include <utility>

#include "harness/chips/vic_picture.hpp"

namespace kernalkit {
namespace {

constexpr std::uint8_t raster_interrupt = 0x01;
constexpr std::uint8_t sprite_data_interrupt = 0x02;
constexpr std::uint8_t sprite_sprite_interrupt = 0x04;
constexpr std::uint8_t light_pen_interrupt = 0x08;
constexpr std::uint8_t interrupt_sources = 0x0F;
constexpr std::uint8_t interrupt_request = 0x80;

constexpr int first_bad_line = 0x30;
constexpr int last_bad_line = 0xF7;

// Cycles of a line, counted from 1.
constexpr int first_refresh = 11;
constexpr int bad_line_begins = 12;
constexpr int row_begins = 14;
constexpr int sprite_crunch = 15;
constexpr int first_pattern_fetch = 16;
constexpr int sprite_rows_end = 16;
constexpr int bad_line_is_over = 55;
constexpr int expansion_flips = 56;
constexpr int bus_warning = 3;  // BA falls this long before the VIC takes the bus
constexpr int cycles_per_sprite = 2;
constexpr int pixels_per_cycle = 8;
constexpr int cycle_at_x_0 = 14;

constexpr int sprite_size = 63;
constexpr int sprite_offset_bits = 0x3F;
constexpr int bytes_per_sprite_row = 3;
constexpr int sprite_pointers = 0x3F8;
constexpr int cell_bits = 0x3FF;
constexpr int last_pixel_row = 7;
constexpr std::uint16_t idle_address = 0x3FFF;
constexpr std::uint16_t refresh_page = 0x3F00;
constexpr std::uint16_t extended_colour_address_bits = 0x39FF;

constexpr std::uint8_t bit(int sprite) { return 1 << sprite; }

// The bits of a register that do not exist, and read as 1.
constexpr std::uint8_t missing_bits(std::uint8_t reg) {
    if (reg >= Vic::first_unused) return 0xFF;
    if (reg >= Vic::border_colour || reg == Vic::interrupt_enable) return 0xF0;
    if (reg == Vic::interrupt_flags) return 0x70;
    if (reg == Vic::control_2) return 0xC0;
    return reg == Vic::memory_pointers ? 0x01 : 0;
}

}  // namespace

Vic::Vic(VideoStandard standard)
    : timing_(video_timing(standard)), first_sprite_slot_(standard == VideoStandard::pal ? 58 : 59) {}

void Vic::run_until(Cycle moment, const VideoMemory& memory) {
    while (next_event() <= moment) {
        now_ = next_event();
        tick(memory);
        next_busy_cycle_ = find_next_busy_cycle();
    }
    now_ = moment;
}

int Vic::find_next_busy_cycle() const {
    const int now = cycle();
    if (frame_ending_ || times_collisions()) return now + 1;
    if (sprites_busy() && (now < sprite_rows_end || now >= bad_line_is_over)) return now + 1;
    if (is_bad_line() && now < row_begins) return now < bad_line_begins ? bad_line_begins : row_begins;
    if ((wants_bus_ || sprites_busy()) && now < bad_line_is_over) return bad_line_is_over;
    return timing_.cycles_per_line + 1;
}

void Vic::tick(const VideoMemory& memory) {
    irq_lingers_ = false;
    if (cycle() > timing_.cycles_per_line) {
        line_start_ += timing_.cycles_per_line;
        end_row_of_pixels();
        if (line_ < timing_.lines - 1) {
            ++line_;
            start_line();
        } else {
            frame_ending_ = true;
        }
    } else if (std::exchange(frame_ending_, false)) {  // line 0 begins a cycle late
        line_ = 0;
        start_line();
    }
    compare_raster();

    if (line_ == first_bad_line && (registers_[control_1] & display_enable) != 0) bad_lines_allowed_ = true;
    const bool bad_line = is_bad_line();
    if (bad_line) displaying_ = true;
    if (bad_line && cycle() == row_begins) pixel_row_ = 0;
    wants_bus_ = bad_line && cycle() >= bad_line_begins && cycle() < bad_line_is_over;
    if (sprites_busy()) tick_sprites(memory);
}

void Vic::start_line() {
    if (line_ == 0) {
        first_cell_ = 0;
        light_pen_used_ = false;
    }
    if (line_ == last_bad_line + 1) bad_lines_allowed_ = false;
    const std::uint8_t control = registers_[control_1];
    const int inset = (control & full_size) != 0 ? 0 : 4;
    if (line_ == picture::window_top + inset && (control & display_enable) != 0) vertical_border_ = false;
    if (line_ == picture::window_top + picture::window_height - inset) vertical_border_ = true;
}

void Vic::end_row_of_pixels() {
    if (pixel_row_ == last_pixel_row) {
        if (displaying_) first_cell_ = (first_cell_ + columns) & cell_bits;
        displaying_ = is_bad_line();
    }
    if (displaying_) pixel_row_ = (pixel_row_ + 1) & last_pixel_row;
}

void Vic::compare_raster() {
    const bool matches = line_ == (registers_[raster] | (registers_[control_1] & raster_bit_8) << 1);
    if (matches && !raster_matched_) registers_[interrupt_flags] |= raster_interrupt;
    raster_matched_ = matches;
}

bool Vic::is_bad_line() const { return bad_lines_allowed_ && ((line_ ^ registers_[control_1]) & scroll_bits) == 0; }

// 0 in the cycle that fetches sprite 0's pointer; negative in the warning before it.
int Vic::cycles_into_sprite_slots() const {
    const int since = cycle() - first_sprite_slot_;
    return since < -bus_warning ? since + timing_.cycles_per_line : since;
}

void Vic::tick_sprites(const VideoMemory& memory) {
    const int position = cycles_into_sprite_slots();
    if (position == -bus_warning || position == 1 - bus_warning) start_sprites();
    if (cycle() == sprite_rows_end) finish_sprite_rows();
    if (cycle() == bad_line_is_over) {
        detect_collisions(memory, picture::x_positions);
    } else if (cycle() < bad_line_is_over && cycle() > cycle_at_x_0 && times_collisions()) {
        detect_collisions(memory, (cycle() - cycle_at_x_0) * pixels_per_cycle);
    }
    for (int number = 0; number < sprite_count; ++number) {
        Sprite& sprite = sprites_[number];
        const bool fetching = (fetching_ & bit(number)) != 0;
        const int into_slot = position - number * cycles_per_sprite;
        if (fetching && into_slot >= -bus_warning && into_slot < cycles_per_sprite) wants_bus_ = true;
        if (fetching && cycle() == expansion_flips && (registers_[sprite_expand_y] & bit(number)) != 0) {
            sprite.advances = !sprite.advances;
        }
        if (into_slot != 0) continue;
        sprite.pattern = 0;
        for (int index = 0; fetching && index < bytes_per_sprite_row; ++index) {
            sprite.pattern = sprite.pattern << 8 | sprite_byte(number, index, memory);
        }
        sprite.next_offset = (sprite.row_offset + bytes_per_sprite_row) & sprite_offset_bits;
        showing_ = sprite.pattern != 0 ? showing_ | bit(number) : showing_ & ~bit(number);
    }
}

// The sprites that begin on this line.
std::uint8_t Vic::sprites_due() const {
    std::uint8_t due = 0;
    for (unsigned idle = registers_[sprite_enable] & ~fetching_; idle != 0; idle &= idle - 1) {
        const int number = std::countr_zero(idle);
        if (registers_[sprite_0_y + 2 * number] == (line_ & 0xFF)) due |= bit(number);
    }
    return due;
}

void Vic::start_sprites() {
    const std::uint8_t due = sprites_due();
    for (int number = 0; number < sprite_count; ++number) {
        if ((due & bit(number)) == 0) continue;
        fetching_ |= bit(number);
        sprites_[number].row_offset = 0;
        sprites_[number].advances = true;
    }
}

void Vic::finish_sprite_rows() {
    for (int number = 0; number < sprite_count; ++number) {
        Sprite& sprite = sprites_[number];
        if ((fetching_ & bit(number)) == 0 || !sprite.advances) continue;
        sprite.row_offset = sprite.next_offset;
        if (sprite.row_offset == sprite_size) fetching_ &= ~bit(number);
    }
}

// Ending the expansion in the cycle before the row ends mixes the old offset with the new: the "sprite crunch".
void Vic::set_sprite_expansion(std::uint8_t value) {
    for (int number = 0; number < sprite_count; ++number) {
        Sprite& sprite = sprites_[number];
        if ((value & bit(number)) != 0 || std::exchange(sprite.advances, true) || cycle() != sprite_crunch) continue;
        sprite.next_offset =
            (sprite.row_offset & sprite.next_offset & 0x2A) | ((sprite.row_offset | sprite.next_offset) & 0x15);
    }
}

// Only an interrupt makes it worth following the beam. Otherwise a whole line's collisions are found at its end.
bool Vic::times_collisions() const {
    return showing_ != 0 && (registers_[interrupt_enable] & (sprite_data_interrupt | sprite_sprite_interrupt)) != 0;
}

void Vic::detect_collisions(const VideoMemory& memory, int beam) {
    const int checked = std::exchange(collisions_checked_to_, beam == picture::x_positions ? 0 : beam);
    if (showing_ == 0) return;
    const picture::Collisions collisions = picture::find_collisions(*this, memory, checked, beam);
    latch_collisions(sprite_sprite_collisions, collisions.with_sprites, sprite_sprite_interrupt);
    latch_collisions(sprite_data_collisions, collisions.with_data, sprite_data_interrupt);
}

void Vic::latch_collisions(Register reg, std::uint8_t sprites, std::uint8_t interrupt) {
    if (sprites != 0 && registers_[reg] == 0) registers_[interrupt_flags] |= interrupt;
    registers_[reg] |= sprites;
}

std::uint8_t Vic::read(std::uint8_t reg) {
    const std::uint8_t value = registers_[reg] | missing_bits(reg);
    switch (reg) {
        case control_1: return (value & ~raster_bit_8) | (line_ >> 1 & raster_bit_8);
        case raster: return line_;
        case interrupt_flags: return wants_irq() ? value | interrupt_request : value;
        case sprite_sprite_collisions:
        case sprite_data_collisions: return std::exchange(registers_[reg], 0);
        default: return value;
    }
}

void Vic::write(std::uint8_t reg, std::uint8_t value) {
    irq_lingers_ = irq();
    next_busy_cycle_ = cycle() + 1;
    switch (reg) {
        case light_pen_x:
        case light_pen_y:
        case sprite_sprite_collisions:
        case sprite_data_collisions: return;
        case interrupt_flags: registers_[reg] &= ~value; return;
        case interrupt_enable: value &= interrupt_sources; break;
        case sprite_expand_y: set_sprite_expansion(value); break;
        default: break;
    }
    registers_[reg] = value;
}

void Vic::trigger_light_pen() {
    if (std::exchange(light_pen_used_, true)) return;
    const int cycles_since_x_0 = (cycle() + 1 - cycle_at_x_0 + timing_.cycles_per_line) % timing_.cycles_per_line;
    registers_[light_pen_x] = cycles_since_x_0 * pixels_per_cycle / 2 + 2;
    registers_[light_pen_y] = line_;
    registers_[interrupt_flags] |= light_pen_interrupt;
}

std::uint8_t Vic::last_fetch(const VideoMemory& memory) const {
    const int column = cycle() - first_pattern_fetch;
    if (column >= 0 && column < columns) return cell_pattern(column, memory);
    if (column < 0 && cycle() >= first_refresh) {
        const int refreshes = line_ * (first_pattern_fetch - first_refresh) + cycle() - first_refresh;
        return memory.video_byte(refresh_page | (~refreshes & 0xFF));
    }
    const int position = cycles_into_sprite_slots();
    if (position >= 0 && position < sprite_count * cycles_per_sprite) {
        const int sprite = position / cycles_per_sprite;
        if (position % cycles_per_sprite == 0) return sprite_pointer(sprite, memory);
        if ((fetching_ & bit(sprite)) != 0) return sprite_byte(sprite, 1, memory);
    }
    return memory.video_byte(idle_address);
}

std::uint16_t Vic::matrix_address() const { return (registers_[memory_pointers] & 0xF0) << 6; }

std::uint8_t Vic::cell_code(int column, const VideoMemory& memory) const {
    return displaying_ ? memory.video_byte(matrix_address() | ((first_cell_ + column) & cell_bits)) : 0;
}

std::uint8_t Vic::cell_colour(int column, const VideoMemory& memory) const {
    return displaying_ ? memory.colour((first_cell_ + column) & cell_bits) : 0;
}

std::uint8_t Vic::cell_pattern(int column, const VideoMemory& memory) const {
    const std::uint8_t control = registers_[control_1];
    std::uint16_t address = idle_address;
    if (displaying_ && (control & bitmap_mode) != 0) {
        address = (registers_[memory_pointers] & 0x08) << 10 | ((first_cell_ + column) & cell_bits) << 3 | pixel_row_;
    } else if (displaying_) {
        address = (registers_[memory_pointers] & 0x0E) << 10 | cell_code(column, memory) << 3 | pixel_row_;
    }
    return memory.video_byte((control & extended_colour_mode) != 0 ? address & extended_colour_address_bits : address);
}

int Vic::sprite_x(int sprite) const {
    return registers_[sprite_0_x + 2 * sprite] | (registers_[sprite_x_high] >> sprite & 1) << 8;
}

std::uint8_t Vic::sprite_pointer(int sprite, const VideoMemory& memory) const {
    return memory.video_byte(matrix_address() | sprite_pointers | sprite);
}

std::uint8_t Vic::sprite_byte(int sprite, int index, const VideoMemory& memory) const {
    const int offset = (sprites_[sprite].row_offset + index) & sprite_offset_bits;
    return memory.video_byte(sprite_pointer(sprite, memory) << 6 | offset);
}

}  // namespace kernalkit
