/* Which characters are the same but for their case, by Unicode's simple case folding: one character
 * for one, in no language in particular. */
#include "regex/tree.h"

#include <unicase.h>

enum { LAST_CASED = 0x1E943, DOTTED_CAPITAL_I = 0x130, DOTLESS_SMALL_I = 0x131 };

/* The characters that no case mapping of their own folded form leads back to, such as the Kelvin
 * sign, which folds to "k". */
static const uint16_t VARIANTS[] = {
    0x00B5, 0x017F, 0x0345, 0x03C2, 0x03D0, 0x03D1, 0x03D5, 0x03D6, 0x03F0,
    0x03F1, 0x03F4, 0x03F5, 0x1C80, 0x1C81, 0x1C82, 0x1C83, 0x1C84, 0x1C85,
    0x1C86, 0x1C87, 0x1C88, 0x1E9B, 0x1E9E, 0x1FBE, 0x2126, 0x212A, 0x212B,
};

/* Only Turkish and Azeri join those two with "i" and "I". */
uint32_t case_fold(uint32_t code_point) {
    bool is_turkic = code_point == DOTTED_CAPITAL_I || code_point == DOTLESS_SMALL_I;
    return is_turkic ? code_point : uc_tolower(uc_toupper(code_point));
}

static void add_if_outside(CharSets *sets, uint32_t code_point, CharRange range) {
    if (code_point < range.first || code_point > range.last)
        charset_add_range(sets, code_point, code_point);
}

void charset_add_any_case(CharSets *sets, uint32_t first, uint32_t last) {
    CharRange range = {first, last};
    charset_add_range(sets, first, last);
    uint32_t variant_folds[COUNT_OF(VARIANTS)];
    for (size_t i = 0; i < COUNT_OF(VARIANTS); i++)
        variant_folds[i] = case_fold(VARIANTS[i]);
    for (uint32_t code_point = first; code_point <= last && code_point <= LAST_CASED;
         code_point++) {
        uint32_t folded = case_fold(code_point);
        bool has_case = folded != code_point || uc_toupper(folded) != folded;
        if (code_point == DOTTED_CAPITAL_I || code_point == DOTLESS_SMALL_I ||
            (!has_case && code_point > 0xFF))
            continue;
        add_if_outside(sets, folded, range);
        add_if_outside(sets, uc_toupper(folded), range);
        add_if_outside(sets, uc_totitle(folded), range);
        for (size_t i = 0; i < COUNT_OF(VARIANTS); i++)
            if (variant_folds[i] == folded)
                add_if_outside(sets, VARIANTS[i], range);
    }
}
