/* No linked library offers SHA-256, so it is written out here. */
#include "resolver/sha256.h"

#include <inttypes.h>

enum { BLOCK = 64, ROUNDS = 64, WORDS = 8 };

/* The fractions of the cube roots of the first 64 primes, and of the square roots of the first 8.
 */
static const uint32_t ROUND_CONSTANTS[ROUNDS] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};
static const uint32_t INITIAL_STATE[WORDS] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                              0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};

static uint32_t rotate(uint32_t word, int bits) {
    return word >> bits | word << (32 - bits);
}

static void make_schedule(uint32_t schedule[ROUNDS], const uint8_t *block) {
    for (int i = 0; i < 16; i++, block += 4)
        schedule[i] =
            (uint32_t)block[0] << 24 | (uint32_t)(block[1] << 16 | block[2] << 8 | block[3]);
    for (int i = 16; i < ROUNDS; i++) {
        uint32_t far = schedule[i - 15], near = schedule[i - 2];
        schedule[i] = schedule[i - 16] + (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) +
                      schedule[i - 7] + (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
    }
}

/* The standard shifts its eight variables along in each round. Here they stay where they are, and
 * `turn`, the round's number modulo 8, says which is which. */
static ALWAYS_INLINE void run_round(uint32_t work[WORDS], int turn, uint32_t input) {
#define WORD(index) work[(WORDS + (index)-turn) % WORDS]
    uint32_t a = WORD(0), e = WORD(4);
    uint32_t first = WORD(7) + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) +
                     (WORD(6) ^ (e & (WORD(5) ^ WORD(6)))) + input;
    uint32_t second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) +
                      ((a & WORD(1)) | (WORD(2) & (a | WORD(1))));
    WORD(3) += first;
    WORD(7) = first + second;
#undef WORD
}

static void compress(uint32_t state[WORDS], const uint8_t *block) {
    uint32_t schedule[ROUNDS], work[WORDS];
    make_schedule(schedule, block);
    memcpy(work, state, sizeof work);
    for (int i = 0; i < ROUNDS; i += WORDS) {
#pragma GCC unroll 8
        for (int turn = 0; turn < WORDS; turn++)
            run_round(work, turn, ROUND_CONSTANTS[i + turn] + schedule[i + turn]);
    }
    for (int i = 0; i < WORDS; i++)
        state[i] += work[i];
}

void sha256_add(Buffer *out, Text message) {
    uint32_t state[WORDS];
    memcpy(state, INITIAL_STATE, sizeof state);
    size_t rest = message.length % BLOCK, whole = message.length - rest;
    for (size_t at = 0; at < whole; at += BLOCK)
        compress(state, (const uint8_t *)message.data + at);

    /* The rest is followed by a 1 bit, by zeros, and by the length in bits. */
    uint8_t tail[2 * BLOCK] = {0};
    if (rest)
        memcpy(tail, message.data + whole, rest);
    tail[rest] = 0x80;
    size_t length = rest < BLOCK - sizeof(uint64_t) ? BLOCK : sizeof tail;
    for (size_t i = 0; i < sizeof(uint64_t); i++)
        tail[length - 1 - i] = (uint8_t)((uint64_t)message.length * 8 >> 8 * i);
    for (size_t at = 0; at < length; at += BLOCK)
        compress(state, tail + at);
    for (int i = 0; i < WORDS; i++)
        buffer_printf(out, "%08" PRIx32, state[i]);
}
