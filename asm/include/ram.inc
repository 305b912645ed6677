; The KERNAL's variables. Programs read and write them, so they keep stock's places and meanings.

.ifndef RAM_INC
RAM_INC = 1

; Files and channels
status                  = $90
stop_row                = $91           ; the keyboard row that holds STOP
verifying               = $93           ; 0 for LOAD
saved_register          = $97
open_file_count         = $98
input_device            = $99
output_device           = $9a
message_mode            = $9d           ; bit 7: control messages, bit 6: errors
output_byte             = $9e           ; on its way to tape or RS-232
pointer                 = $ac           ; word: runs through memory for SAVE and tape; the editor borrows it
end_address             = $ae           ; word
name_length             = $b7
file_number             = $b8
secondary_address       = $b9
device                  = $ba
name_pointer            = $bb           ; word
start_address           = $c1           ; word
load_address            = $c3           ; word; also VECTOR's pointer
file_numbers            = $0259         ; MAX_OPEN_FILES each
file_devices            = $0263
file_secondaries        = $026d

; Serial bus
bus_state               = $94           ; bit 7: bus_byte waits to be sent; bit 6: the device speaks JiffyDOS
bus_byte                = $95
sprites_during_load     = $a3           ; those that a LOAD from the bus has switched off
bus_received            = $a4
bus_counter             = $a5
bus_timeout_flag        = $0285
fast_load_off           = bus_timeout_flag      ; not 0: LOAD uploads no code to a 1541

; Time
jiffies                 = $a0           ; three bytes, highest first
video_standard          = $02a6         ; 1 = PAL, 0 = NTSC

; Memory
memory_bottom           = $0281         ; word
memory_top              = $0283         ; word

; Tape. It also has $92, $96, $9b, $9c, $9e, $9f, $a3-$ab, $b0, $b1, $b4-$b6 and $bd-$bf for its work.
tape_index              = $a6           ; into the buffer
tape_buffer_pointer     = $b2           ; word
tape_motor_lock         = $c0           ; nonzero: the IRQ leaves the motor alone
tape_saved_irq          = $029f         ; word
TAPE_BUFFER             = $033c
TAPE_BUFFER_SIZE        = 192

; RS-232. It also has $a7-$ab, $b4-$b6 and $bd for its work.
rs232_input_ring        = $f7           ; word
rs232_output_ring       = $f9           ; word
rs232_control           = $0293
rs232_command           = $0294
rs232_custom_rate       = $0295         ; word
rs232_status            = $0297
rs232_bit_count         = $0298         ; data bits plus one
rs232_bit_time          = $0299         ; word
rs232_input_write       = $029b
rs232_input_read        = $029c
rs232_output_read       = $029d
rs232_output_write      = $029e
rs232_enabled           = $02a1         ; mirrors CIA 2's interrupt mask

; Keyboard
previous_key            = $c5
key_count               = $c6
current_key             = $cb           ; 64 = none
key_table               = $f5           ; word
key_buffer              = $0277
key_buffer_size         = $0289
repeat_mode             = $028a
repeat_countdown        = $028b
repeat_delay            = $028c
modifiers               = $028d         ; SHIFT 1, C= 2, CTRL 4
previous_modifiers      = $028e
key_decode_vector       = $028f         ; word
charset_locked          = $0291

; Screen editor
reverse_mode            = $c7
input_end               = $c8           ; column after the last one of the line being read
input_start_row         = $c9
input_start_column      = $ca
cursor_hidden           = $cc
blink_countdown         = $cd
code_under_cursor       = $ce
cursor_lit              = $cf
reading_screen          = $d0           ; nonzero while CHRIN takes a line from the screen
line_pointer            = $d1           ; word
cursor_column           = $d3           ; within the logical line
quote_mode              = $d4
line_last_column        = $d5           ; 39 or 79
cursor_row              = $d6
last_character          = $d7
insert_count            = $d8
line_links              = $d9           ; 26 high address bytes; bit 7 marks the first row of a line
colour_pointer          = $f3           ; word
text_colour             = $0286
colour_under_cursor     = $0287
screen_page             = $0288
scroll_down_locked      = $0292
opened_row              = $02a5

; Vectors
irq_vector              = $0314
brk_vector              = $0316
nmi_vector              = $0318
open_vector             = $031a
close_vector            = $031c
chkin_vector            = $031e
chkout_vector           = $0320
clrchn_vector           = $0322
chrin_vector            = $0324
chrout_vector           = $0326
stop_vector             = $0328
getin_vector            = $032a
clall_vector            = $032c
user_vector             = $032e
load_vector             = $0330
save_vector             = $0332
VECTORS_SIZE            = 32

.endif
