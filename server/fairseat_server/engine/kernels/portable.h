/* What the kernels take from GCC and Clang, and the same in standard C and C++ for other compilers.
   setup.py chooses, by defining FAIRSEAT_PORTABLE. */

#include <stdint.h>

#ifndef FAIRSEAT_PORTABLE

#define fairseat_prefetch __builtin_prefetch
#define fairseat_popcount __builtin_popcountll
#define fairseat_lowest_bit __builtin_ctzll
typedef __int128 fairseat_wide;
#define fairseat_joined(high, low) ((fairseat_wide) (high) << 64 | (low))
#define fairseat_high(number) ((uint64_t) ((number) >> 64))

#else

#define fairseat_prefetch(address) ((void) (address))

static inline int fairseat_popcount(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555u;
    bits = (bits & 0x3333333333333333u) + (bits >> 2 & 0x3333333333333333u);
    return (int) (((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0Fu) * 0x0101010101010101u >> 56);
}

static inline int fairseat_lowest_bit(uint64_t bits) {
    return fairseat_popcount(~bits & (bits - 1));
}

#ifdef __cplusplus
/* 128 bits, with just the operators that the kernels use. No flow is negative. */
struct fairseat_wide {
    uint64_t high, low;

    fairseat_wide() = default;
    fairseat_wide(uint64_t number) : high(0), low(number) {}
    fairseat_wide(uint64_t upper, uint64_t lower) : high(upper), low(lower) {}
    template <class Narrow> explicit operator Narrow() const { return (Narrow) low; }

    using W = fairseat_wide;
    friend bool operator==(W a, W b) { return a.high == b.high && a.low == b.low; }
    friend bool operator!=(W a, W b) { return !(a == b); }
    friend bool operator<(W a, W b) { return a.high == b.high ? a.low < b.low : a.high < b.high; }
    friend bool operator>(W a, W b) { return b < a; }
    friend W operator+(W a, W b) { return W(a.high + b.high + (a.low + b.low < a.low), a.low + b.low); }
    friend W operator-(W a, W b) { return W(a.high - b.high - (a.low < b.low), a.low - b.low); }

    friend W operator*(W a, W b) {
        uint64_t a0 = a.low & 0xFFFFFFFFu, a1 = a.low >> 32, b0 = b.low & 0xFFFFFFFFu, b1 = b.low >> 32;
        W lows = W(a1 * b1, a0 * b0) + W(a0 * b1 >> 32, a0 * b1 << 32) + W(a1 * b0 >> 32, a1 * b0 << 32);
        return W(lows.high + a.high * b.low + a.low * b.high, lows.low);
    }
};

static inline fairseat_wide fairseat_joined(uint64_t high, uint64_t low) { return {high, low}; }
static inline uint64_t fairseat_high(fairseat_wide number) { return number.high; }
#endif

#endif
