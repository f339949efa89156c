/* Tells a slip of the fingers from a different word that was written on purpose. */
#include "fault/typo.h"

#include "fault/near_miss.h"

/* The shortest words in which a slip of each sort is unlikely to make another word. */
enum { SHORTEST_WITH_A_SLIP = 4, SHORTEST_WITH_A_WRONG_LETTER = 6, SHORTEST_WITH_TWO_SLIPS = 9 };

WordSketch word_sketch(Text word) {
    WordSketch sketch = {0};
    for (size_t i = 0; i < word.length; i++) {
        char c = word.data[i];
        sketch.length += !is_word_joint(c);
        if (ascii_is_letter(c))
            sketch.letters |= 1U << (ascii_lower(c) - 'a');
    }
    return sketch;
}

/* People set a key aside as "_name", "#name" or "x-name", and tools have their own, as "$name". */
static bool is_set_apart(Text key, Text name) {
    if (text_starts_with(key, TEXT("x-")) && !text_starts_with(name, TEXT("x")))
        return true;
    char first = key.data[0];
    return !ascii_is_letter(first) && !ascii_is_digit(first) && first != name.data[0] &&
           first != name.data[1];
}

/* Whether the words differ in their digits and in nothing else, as "ipv4" and "ipv6" do. */
static bool are_numbered_variants(Text a, Text b) {
    for (;; a = text_from(a, 1), b = text_from(b, 1)) {
        while (a.length && ascii_is_digit(a.data[0]))
            a = text_from(a, 1);
        while (b.length && ascii_is_digit(b.data[0]))
            b = text_from(b, 1);
        if (!a.length || !b.length || a.data[0] != b.data[0])
            return !a.length && !b.length;
    }
}

/* "tabSize" for "TabSize". Names in that style are mostly .NET's, whose readers ignore case. */
static bool is_camel_case_of(Text key, Text name) {
    if (key.data[0] == name.data[0] || key.data[0] != ascii_lower(name.data[0]) ||
        !text_equal(text_from(key, 1), text_from(name, 1)))
        return false;
    for (size_t i = 1; i < name.length; i++)
        if (ascii_lower(name.data[i]) != name.data[i])
            return true;
    return false;
}

size_t typo_distance(Text key, Text name) {
    if (key.length < 2 || name.length < 2)
        return NO_TYPO;
    size_t slips = near_miss_distance(key, name);
    if (slips > 2 || is_set_apart(key, name) || are_numbered_variants(key, name) ||
        is_camel_case_of(key, name))
        return NO_TYPO;
    WordSketch a = word_sketch(key), b = word_sketch(name);
    size_t length = a.length > b.length ? a.length : b.length;
    uint32_t differing = a.letters ^ b.letters;
    if (slips == 2)
        return length >= SHORTEST_WITH_TWO_SLIPS && !(differing & (differing - 1)) &&
                       ascii_lower(key.data[0]) == ascii_lower(name.data[0])
                   ? slips
                   : NO_TYPO;
    bool has_wrong_letter = a.length == b.length && differing;
    size_t shortest = has_wrong_letter ? SHORTEST_WITH_A_WRONG_LETTER : SHORTEST_WITH_A_SLIP;
    return !slips || length >= shortest ? slips : NO_TYPO;
}
