/* Host names (RFC 1123) and international ones (RFC 5890 to 5893). An ordinary name takes one pass
 * over its bytes. Only one with an "xn--" or a non-ASCII label reaches libidn2, whose registration
 * rules check a label; the rules for a whole name are added here. */
#include "base/memory.h"
#include "base/utf8.h"
#include "format/characters.h"
#include "format/checks.h"

#include <idn2.h>
#include <unictype.h>

enum {
    LONGEST_LABEL = 63,
    LONGEST_NAME = 253,
    /* No label with more bytes is short enough once it is composed and encoded. */
    LONGEST_UNICODE_LABEL = LONGEST_LABEL * UTF8_LONGEST * 3,
};

/* For a label that holds only letters, digits and hyphens. */
static bool has_label_shape(Text label) {
    return label.length >= 1 && label.length <= LONGEST_LABEL && label.data[0] != '-' &&
           label.data[label.length - 1] != '-';
}

static bool is_encoded_label(Text label) {
    return label.length >= 4 && label.data[2] == '-' && label.data[3] == '-' &&
           ascii_lower(label.data[0]) == 'x' && ascii_lower(label.data[1]) == 'n';
}

typedef enum AsciiName { NOT_A_NAME, PLAIN_NAME, NAME_WITH_ENCODED_LABEL } AsciiName;

/* name = label {"." label} */
static AsciiName classify(Text text) {
    AsciiName kind = PLAIN_NAME;
    for (size_t at = 0; text.length <= LONGEST_NAME; at++) {
        size_t start = at;
        at = skip_set(text, start, SET_LABEL);
        Text label = text_slice(text, start, at);
        if (!has_label_shape(label))
            break;
        if (is_encoded_label(label))
            kind = NAME_WITH_ENCODED_LABEL;
        if (at == text.length)
            return kind;
        if (text.data[at] != '.')
            break;
    }
    return NOT_A_NAME;
}

/* Sets of bidirectional classes. */
#define CLASS(name) (1U << UC_BIDI_##name)
enum {
    RIGHT_TO_LEFT = CLASS(R) | CLASS(AL),
    DIGITS = CLASS(EN) | CLASS(AN),
    NEUTRAL = CLASS(ES) | CLASS(CS) | CLASS(ET) | CLASS(ON) | CLASS(BN) | CLASS(NSM),
};

/* What the labels so far add up to. */
typedef struct Labels {
    size_t length;    /* in ASCII form, with a dot after each */
    unsigned classes; /* of all their characters */
    bool breaks_bidi_rule;
} Labels;

/* RFC 5893, section 2. The rule binds every label, but only if one has right-to-left text. */
static void add_directions(Labels *labels, const uint32_t *characters) {
    unsigned first = 1U << uc_bidi_class(characters[0]), last = first, all = 0;
    for (; *characters; characters++) {
        unsigned direction = 1U << uc_bidi_class(*characters);
        all |= direction;
        last = direction == CLASS(NSM) ? last : direction;
    }
    unsigned strong = first & RIGHT_TO_LEFT ? RIGHT_TO_LEFT | DIGITS : CLASS(L) | CLASS(EN);
    labels->classes |= all;
    labels->breaks_bidi_rule |= !(first & (RIGHT_TO_LEFT | CLASS(L))) || !(last & strong) ||
                                all & ~(strong | NEUTRAL) || (all & DIGITS) == DIGITS;
}

static bool succeeded(int idn2_result) {
    if (idn2_result == IDN2_MALLOC)
        out_of_memory();
    return idn2_result == IDN2_OK;
}

static bool add_ascii_form(Labels *labels, const char *label) {
    uint32_t *characters;
    if (!succeeded(idn2_to_unicode_8z4z(label, &characters, 0)))
        return false;
    labels->length += strlen(label) + 1;
    add_directions(labels, characters);
    idn2_free(characters);
    return true;
}

static bool add_label(Labels *labels, Text label, int flags) {
    if (label.length > LONGEST_UNICODE_LABEL || text_find(label, '\0') < label.length)
        return false;
    bool is_ascii = skip_set(label, 0, SET_LABEL) == label.length;
    if (is_ascii && !has_label_shape(label))
        return false;
    uint8_t copy[LONGEST_UNICODE_LABEL + 1], *ascii_form = NULL;
    bool has_unicode = false;
    for (size_t i = 0; i < label.length; i++) {
        copy[i] = (uint8_t)(is_ascii ? ascii_lower(label.data[i]) : label.data[i]);
        has_unicode |= copy[i] >= 0x80;
    }
    copy[label.length] = '\0';
    if (is_ascii && !is_encoded_label(label))
        return add_ascii_form(labels, (char *)copy);
    bool is_valid = (is_ascii || has_unicode) &&
                    succeeded(idn2_register_u8(is_ascii ? NULL : copy, is_ascii ? copy : NULL,
                                               &ascii_form, flags)) &&
                    add_ascii_form(labels, (char *)ascii_form);
    idn2_free(ascii_form);
    return is_valid;
}

/* The length of the dot that `text` starts with, or 0. */
static size_t dot_length(Text text, bool is_mail) {
    uint32_t code_point = 0;
    size_t length = utf8_decode(text, &code_point);
    bool is_wide_dot = code_point == 0x3002 || code_point == 0xFF0E || code_point == 0xFF61;
    return code_point == '.' || (is_wide_dot && !is_mail) ? length : 0;
}

/* E-mail (RFC 6531) has only the ASCII dot, and does not insist on composed characters. */
static bool is_international_name(Text text, bool is_mail) {
    if (utf8_valid_length(text) < text.length)
        return false;
    Labels labels = {0};
    for (size_t dot = 1; dot;) {
        size_t end = 0;
        while (!(dot = dot_length(text_from(text, end), is_mail)) && end < text.length)
            end++;
        if (!add_label(&labels, text_slice(text, 0, end), is_mail ? IDN2_NFC_INPUT : 0) ||
            labels.length - 1 > LONGEST_NAME)
            return false;
        text = text_from(text, end + dot);
    }
    return !(labels.breaks_bidi_rule && labels.classes & (RIGHT_TO_LEFT | CLASS(AN)));
}

bool is_plain_hostname(Text text) {
    return classify(text) != NOT_A_NAME;
}

bool is_hostname(Text text) {
    AsciiName kind = classify(text);
    return kind == NAME_WITH_ENCODED_LABEL ? is_international_name(text, false)
                                           : kind == PLAIN_NAME;
}

bool is_idn_hostname(Text text) {
    return classify(text) == PLAIN_NAME || is_international_name(text, false);
}

bool is_idn_mail_domain(Text text) {
    return is_plain_hostname(text) || is_international_name(text, true);
}
