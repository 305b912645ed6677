// The 256 opcodes of the NMOS 6502.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace kernalkit {

// clang-format off
enum class Operation : std::uint8_t {
    ADC, AND, ASL, BCC, BCS, BEQ, BIT, BMI, BNE, BPL, BRK, BVC, BVS, CLC, CLD, CLI, CLV, CMP, CPX, CPY, DEC, DEX, DEY,
    EOR, INC, INX, INY, JMP, JSR, LDA, LDX, LDY, LSR, NOP, ORA, PHA, PHP, PLA, PLP, ROL, ROR, RTI, RTS, SBC, SEC, SED,
    SEI, STA, STX, STY, TAX, TAY, TSX, TXA, TXS, TYA,
    // Undocumented:
    ALR, ANC, ANE, ARR, DCP, ISC, JAM, LAS, LAX, LXA, RLA, RRA, SAX, SBX, SHA, SHX, SHY, SLO, SRE, TAS,
};
// clang-format on

enum class Addressing : std::uint8_t {
    imp,  // implied
    acc,  // A
    imm,  // #$12
    zp,   // $12
    zpx,  // $12,x
    zpy,  // $12,y
    abs,  // $1234
    abx,  // $1234,x
    aby,  // $1234,y
    ind,  // ($1234)
    izx,  // ($12,x)
    izy,  // ($12),y
    rel,  // a branch
};

struct Opcode {
    Operation operation;
    Addressing addressing;

    // In bytes, with the operand.
    constexpr int length() const {
        using enum Addressing;
        if (addressing == imp || addressing == acc) return 1;
        return addressing == abs || addressing == abx || addressing == aby || addressing == ind ? 3 : 2;
    }
};

constexpr std::string_view mnemonic(Operation operation) {
    constexpr std::string_view names =
        "adc and asl bcc bcs beq bit bmi bne bpl brk bvc bvs clc cld cli clv cmp cpx cpy dec dex dey "
        "eor inc inx iny jmp jsr lda ldx ldy lsr nop ora pha php pla plp rol ror rti rts sbc sec sed "
        "sei sta stx sty tax tay tsx txa txs tya "
        "alr anc ane arr dcp isc jam las lax lxa rla rra sax sbx sha shx shy slo sre tas ";
    return names.substr(4 * static_cast<std::size_t>(operation), 3);
}

inline constexpr std::array<Opcode, 256> opcodes = [] {
    using enum Operation;
    using enum Addressing;
    // clang-format off
    return std::array<Opcode, 256>{{
        {BRK, imp}, {ORA, izx}, {JAM, imp}, {SLO, izx}, {NOP, zp},  {ORA, zp},  {ASL, zp},  {SLO, zp},   // $00
        {PHP, imp}, {ORA, imm}, {ASL, acc}, {ANC, imm}, {NOP, abs}, {ORA, abs}, {ASL, abs}, {SLO, abs},
        {BPL, rel}, {ORA, izy}, {JAM, imp}, {SLO, izy}, {NOP, zpx}, {ORA, zpx}, {ASL, zpx}, {SLO, zpx},  // $10
        {CLC, imp}, {ORA, aby}, {NOP, imp}, {SLO, aby}, {NOP, abx}, {ORA, abx}, {ASL, abx}, {SLO, abx},
        {JSR, abs}, {AND, izx}, {JAM, imp}, {RLA, izx}, {BIT, zp},  {AND, zp},  {ROL, zp},  {RLA, zp},   // $20
        {PLP, imp}, {AND, imm}, {ROL, acc}, {ANC, imm}, {BIT, abs}, {AND, abs}, {ROL, abs}, {RLA, abs},
        {BMI, rel}, {AND, izy}, {JAM, imp}, {RLA, izy}, {NOP, zpx}, {AND, zpx}, {ROL, zpx}, {RLA, zpx},  // $30
        {SEC, imp}, {AND, aby}, {NOP, imp}, {RLA, aby}, {NOP, abx}, {AND, abx}, {ROL, abx}, {RLA, abx},
        {RTI, imp}, {EOR, izx}, {JAM, imp}, {SRE, izx}, {NOP, zp},  {EOR, zp},  {LSR, zp},  {SRE, zp},   // $40
        {PHA, imp}, {EOR, imm}, {LSR, acc}, {ALR, imm}, {JMP, abs}, {EOR, abs}, {LSR, abs}, {SRE, abs},
        {BVC, rel}, {EOR, izy}, {JAM, imp}, {SRE, izy}, {NOP, zpx}, {EOR, zpx}, {LSR, zpx}, {SRE, zpx},  // $50
        {CLI, imp}, {EOR, aby}, {NOP, imp}, {SRE, aby}, {NOP, abx}, {EOR, abx}, {LSR, abx}, {SRE, abx},
        {RTS, imp}, {ADC, izx}, {JAM, imp}, {RRA, izx}, {NOP, zp},  {ADC, zp},  {ROR, zp},  {RRA, zp},   // $60
        {PLA, imp}, {ADC, imm}, {ROR, acc}, {ARR, imm}, {JMP, ind}, {ADC, abs}, {ROR, abs}, {RRA, abs},
        {BVS, rel}, {ADC, izy}, {JAM, imp}, {RRA, izy}, {NOP, zpx}, {ADC, zpx}, {ROR, zpx}, {RRA, zpx},  // $70
        {SEI, imp}, {ADC, aby}, {NOP, imp}, {RRA, aby}, {NOP, abx}, {ADC, abx}, {ROR, abx}, {RRA, abx},
        {NOP, imm}, {STA, izx}, {NOP, imm}, {SAX, izx}, {STY, zp},  {STA, zp},  {STX, zp},  {SAX, zp},   // $80
        {DEY, imp}, {NOP, imm}, {TXA, imp}, {ANE, imm}, {STY, abs}, {STA, abs}, {STX, abs}, {SAX, abs},
        {BCC, rel}, {STA, izy}, {JAM, imp}, {SHA, izy}, {STY, zpx}, {STA, zpx}, {STX, zpy}, {SAX, zpy},  // $90
        {TYA, imp}, {STA, aby}, {TXS, imp}, {TAS, aby}, {SHY, abx}, {STA, abx}, {SHX, aby}, {SHA, aby},
        {LDY, imm}, {LDA, izx}, {LDX, imm}, {LAX, izx}, {LDY, zp},  {LDA, zp},  {LDX, zp},  {LAX, zp},   // $A0
        {TAY, imp}, {LDA, imm}, {TAX, imp}, {LXA, imm}, {LDY, abs}, {LDA, abs}, {LDX, abs}, {LAX, abs},
        {BCS, rel}, {LDA, izy}, {JAM, imp}, {LAX, izy}, {LDY, zpx}, {LDA, zpx}, {LDX, zpy}, {LAX, zpy},  // $B0
        {CLV, imp}, {LDA, aby}, {TSX, imp}, {LAS, aby}, {LDY, abx}, {LDA, abx}, {LDX, aby}, {LAX, aby},
        {CPY, imm}, {CMP, izx}, {NOP, imm}, {DCP, izx}, {CPY, zp},  {CMP, zp},  {DEC, zp},  {DCP, zp},   // $C0
        {INY, imp}, {CMP, imm}, {DEX, imp}, {SBX, imm}, {CPY, abs}, {CMP, abs}, {DEC, abs}, {DCP, abs},
        {BNE, rel}, {CMP, izy}, {JAM, imp}, {DCP, izy}, {NOP, zpx}, {CMP, zpx}, {DEC, zpx}, {DCP, zpx},  // $D0
        {CLD, imp}, {CMP, aby}, {NOP, imp}, {DCP, aby}, {NOP, abx}, {CMP, abx}, {DEC, abx}, {DCP, abx},
        {CPX, imm}, {SBC, izx}, {NOP, imm}, {ISC, izx}, {CPX, zp},  {SBC, zp},  {INC, zp},  {ISC, zp},   // $E0
        {INX, imp}, {SBC, imm}, {NOP, imp}, {SBC, imm}, {CPX, abs}, {SBC, abs}, {INC, abs}, {ISC, abs},
        {BEQ, rel}, {SBC, izy}, {JAM, imp}, {ISC, izy}, {NOP, zpx}, {SBC, zpx}, {INC, zpx}, {ISC, zpx},  // $F0
        {SED, imp}, {SBC, aby}, {NOP, imp}, {ISC, aby}, {NOP, abx}, {SBC, abx}, {INC, abx}, {ISC, abx},
    }};
    // clang-format on
}();

constexpr bool is_documented(std::uint8_t opcode) {
    constexpr std::uint8_t documented_nop = 0xEA;
    constexpr std::uint8_t second_sbc = 0xEB;
    const Operation operation = opcodes[opcode].operation;
    if (operation == Operation::NOP) return opcode == documented_nop;
    return operation <= Operation::TYA && opcode != second_sbc;
}

}  // namespace kernalkit
