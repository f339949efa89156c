/* Draft 3's `color`: a colour as CSS 2.1 writes it. */
#include "format/characters.h"
#include "format/checks.h"

static const char *const NAMES[] = {
    "aqua",  "black",  "blue",   "fuchsia", "gray",   "green", "lime",  "maroon", "navy",
    "olive", "orange", "purple", "red",     "silver", "teal",  "white", "yellow",
};

/* component = [sign] digits | [sign] (digits | [digits] "." digits) "%" */
static bool is_component(Text text, bool is_percentage) {
    size_t start = peek(text, 0) == '-' || peek(text, 0) == '+';
    size_t end = skip_set(text, start, SET_DIGIT);
    if (is_percentage && peek(text, end) == '.' && ascii_is_digit(peek(text, end + 1)))
        end = skip_set(text, end + 1, SET_DIGIT);
    return end > start && text_is(text_from(text, end), is_percentage ? "%" : "");
}

/* What stands between "rgb(" and ")": three integers, or three percentages. */
static bool are_components(Text list) {
    bool is_percentage = text_find(list, '%') < list.length;
    for (int i = 0; i < 2; i++) {
        size_t comma = text_find(list, ',');
        if (!is_component(text_trim(text_slice(list, 0, comma)), is_percentage))
            return false;
        list = text_from(list, comma + 1);
    }
    return is_component(text_trim(list), is_percentage);
}

bool is_css_color(Text text) {
    if (peek(text, 0) == '#')
        return (text.length == 4 || text.length == 7) && skip_set(text, 1, SET_HEX) == text.length;
    if (text.length > 4 && text_equal_ignoring_case(text_slice(text, 0, 4), TEXT("rgb(")))
        return text_ends_with(text, TEXT(")")) &&
               are_components(text_slice(text, 4, text.length - 1));
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (text_equal_ignoring_case(text, text_of(NAMES[i])))
            return true;
    return false;
}
