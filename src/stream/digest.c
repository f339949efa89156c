/* A digest is two hashes of the same words from different starts. In the table, the low bits of the
 * second make way for the item's index. */
#include "stream/digest.h"

#include "base/memory.h"

#define INDEX_BITS ((UINT64_C(1) << 40) - 1)

static Digest mix(Digest digest, uint64_t word) {
    return (Digest){hash_mix(digest.high, word), hash_mix(digest.low + digest.high, word)};
}

static Digest mix_digest(Digest digest, Digest part) {
    return mix(mix(digest, part.high), part.low);
}

static Digest start(Kinds kind, uint64_t word) {
    return mix((Digest){(uint64_t)kind << 56, ~(uint64_t)kind}, word);
}

static Digest digest_of_text(Text text) {
    Digest digest = start(KIND_STRING, text.length);
    for (size_t at = 0; at < text.length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        if (text.length - at >= sizeof word)
            memcpy(&word, text.data + at, sizeof word);
        else
            memcpy(&word, text.data + at, text.length - at);
        digest = mix(digest, word);
    }
    return digest;
}

/* The digits go in 16 at a time, each as half a byte that is never 0. */
static Digest digest_of_number(Decimal number) {
    if (!number.digits.length)
        return start(KINDS_NUMBER, 0);
    Digest digest = mix(start(KINDS_NUMBER, 1 + number.negative), (uint64_t)number.exponent);
    uint64_t word = 0;
    for (size_t at = 0; at < number.digits.length; at++) {
        if (word >> 60) {
            digest = mix(digest, word);
            word = 0;
        }
        if (number.digits.data[at] != '.')
            word = word << 4 | (uint64_t)(number.digits.data[at] - '0' + 1);
    }
    return mix(digest, word);
}

/* A sum, so that the order of the members does not count. */
static Digest digest_of_object(const Value *object, Leniency leniency) {
    Digest sum = {0, 0};
    FOR_MEMBERS (key, object) {
        Digest member =
            mix_digest(digest_of_text(value_text(key)), digest_of_value(key + 1, leniency));
        sum = (Digest){sum.high + member.high, sum.low + member.low};
    }
    return mix_digest(start(KIND_OBJECT, object->length), sum);
}

Digest digest_of_value(const Value *value, Leniency leniency) {
    Value number;
    if (value_as_number(value, leniency, &number))
        return digest_of_number(value_decimal(&number));
    if (value->kind == KIND_STRING)
        return digest_of_text(value_text(value));
    if (value->kind == KIND_OBJECT)
        return digest_of_object(value, leniency);
    Digest digest = start(value->kind, value->length);
    if (value->kind == KIND_ARRAY)
        FOR_ITEMS (item, value)
            digest = mix_digest(digest, digest_of_value(item, leniency));
    return digest;
}

bool digest_of_members(const Value *item, const Value *names, Leniency leniency, Digest *digest) {
    *digest = start(KIND_ARRAY, names->length);
    FOR_ITEMS (name, names) {
        const Value *member = value_member(item, value_text(name));
        if (!member)
            return false;
        *digest = mix_digest(*digest, digest_of_value(member, leniency));
    }
    return true;
}

/* The slot that has the digest, or else the free one for it. */
static Digest *find_slot(const DigestTable *table, Digest digest) {
    for (size_t at = (size_t)digest.high;; at++) {
        Digest *slot = &table->slots[at & (table->size - 1)];
        if (!slot->low || (slot->high == digest.high && (slot->low ^ digest.low) <= INDEX_BITS))
            return slot;
    }
}

static void grow(DigestTable *table) {
    DigestTable larger = {NULL, table->count, table->size ? table->size * 2 : 1024};
    larger.slots = allocate_zeroed(larger.size, sizeof *larger.slots);
    for (size_t i = 0; i < table->size; i++)
        if (table->slots[i].low)
            *find_slot(&larger, table->slots[i]) = table->slots[i];
    free(table->slots);
    *table = larger;
}

size_t digest_table_add(DigestTable *table, Digest digest, size_t index) {
    if (table->count >= table->size - table->size / 8)
        grow(table);
    Digest *slot = find_slot(table, digest);
    if (!slot->low) {
        *slot = (Digest){digest.high, (digest.low & ~INDEX_BITS) | (index + 1)};
        table->count++;
    }
    return (size_t)(slot->low & INDEX_BITS) - 1;
}

void digest_table_free(DigestTable *table) {
    free(table->slots);
    *table = (DigestTable){0};
}
