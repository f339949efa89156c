/* UTF-16 and UTF-32 are decoded here, so that they need none of the system's converters, and iconv
 * does the code pages. Without a byte order mark, the zero bytes around the first character give
 * them away, since every syntax starts with ASCII. */
#include "input/encoding.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>

enum { LONGEST_NAME = 63 };

static const char NOT_CONVERTED = (char)0xFF;

/* One of Unicode's encodings. */
typedef struct Form {
    const char *name; /* as simplified() spells it */
    size_t unit;      /* in bytes */
    bool is_big_endian;
    const char *mark; /* NULL if the name leaves the byte order open */
    size_t mark_length;
} Form;

/* The longer units come first, because one of their marks starts with a shorter one. */
static const Form FORMS[] = {
    {"utf32le", 4, false, "\xFF\xFE\0\0", 4},
    {"utf32be", 4, true, "\0\0\xFE\xFF", 4},
    {"utf16le", 2, false, "\xFF\xFE", 2},
    {"utf16be", 2, true, "\xFE\xFF", 2},
    {"utf8", 1, false, "\xEF\xBB\xBF", 3},
    {"utf8sig", 1, false, NULL, 0},
    {"utf32", 4, false, NULL, 0},
    {"utf16", 2, false, NULL, 0},
};

/* Other names of encodings, as simplified() spells them, since each system knows only some. iconv
 * is given the first of `tried` that it has. Shift JIS is best read as CP932, which adds the
 * characters that Windows writes. */
static const struct {
    const char *names; /* with a space before and after each */
    const char *tried[2];
} ALIASES[] = {
    {" shiftjis sjis mskanji csshiftjis xsjis windows31j cswindows31j cp932 ms932 windows932 ",
     {"CP932", "SHIFT_JIS"}},
    {" cp936 ms936 windows936 ", {"CP936", "GBK"}},
    {" cp949 uhc windows949 ", {"CP949", "EUC-KR"}},
    {" cp950 windows950 ", {"CP950", "BIG5"}},
    {" ibm437 ", {"CP437"}},
    {" ibm850 ", {"CP850"}},
    {" ibm866 ", {"CP866"}},
    {" latin2 ", {"ISO-8859-2"}},
    {" latin5 ", {"ISO-8859-9"}},
};

/* Some Japanese and Korean encodings show the bytes of "\" and "~" as other signs, and iconv
 * converts them so. Every syntax takes them as ASCII, and a yen sign would undo each escape. */
static const struct {
    const char *sign;
    char byte;
} STAND_INS[] = {{"\xC2\xA5", '\\'}, {"\xE2\x82\xA9", '\\'}, {"\xE2\x80\xBE", '~'}};

struct Transcoder {
    const Form *form; /* NULL for a code page */
    iconv_t converter;
    bool has_converter;
    bool has_stand_in[COUNT_OF(STAND_INS)];
    Buffer pending; /* the start of a character that the last piece ended in */
};

typedef struct Name {
    char text[LONGEST_NAME + 1];
} Name;

/* In lower case and without "-" and "_", since people and programs differ on both. */
static Name simplified(const char *name) {
    Name simple = {{0}};
    for (size_t length = 0; *name && length < LONGEST_NAME; name++)
        if (*name != '-' && *name != '_')
            simple.text[length++] = (char)ascii_lower(*name);
    return simple;
}

static const Form *form_named(const char *name) {
    Name simple = simplified(name);
    for (size_t i = 0; i < COUNT_OF(FORMS); i++)
        if (strcmp(simple.text, FORMS[i].name) == 0)
            return &FORMS[i];
    return NULL;
}

static const Form *form_marked(Text start) {
    for (size_t i = 0; i < COUNT_OF(FORMS) && FORMS[i].mark; i++)
        if (text_starts_with(start, (Text){FORMS[i].mark, FORMS[i].mark_length}))
            return &FORMS[i];
    return NULL;
}

static uint32_t unit_at(const Form *form, const char *bytes) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form->unit; i++)
        unit = unit << 8 | (uint8_t)bytes[form->is_big_endian ? i : form->unit - 1 - i];
    return unit;
}

static const Form *form_guessed(Text start) {
    for (const Form *form = FORMS; form->unit > 1 && start.length != 3; form++) {
        uint32_t first = start.length >= form->unit ? unit_at(form, start.data) : 0;
        if (first >= '\t' && first <= '~')
            return form;
    }
    return NULL;
}

static bool try_converter(const char *name, iconv_t *converter) {
    *converter = iconv_open("UTF-8", name);
    if ((intptr_t)*converter == -1 && errno == ENOMEM)
        out_of_memory();
    return (intptr_t)*converter != -1;
}

static bool open_converter(const char *name, iconv_t *converter) {
    /* To iconv, an empty name is the locale's encoding, and "//IGNORE" drops bytes in silence. */
    if ((!ascii_is_letter(name[0]) && !ascii_is_digit(name[0])) || strchr(name, '/') ||
        strlen(name) > LONGEST_NAME)
        return false;
    Name simple = simplified(name);
    char word[sizeof simple.text + 2];
    snprintf(word, sizeof word, " %s ", simple.text);
    for (size_t i = 0; i < COUNT_OF(ALIASES); i++) {
        const char *const *tried = ALIASES[i].tried;
        if (strstr(ALIASES[i].names, word))
            return try_converter(tried[0], converter) ||
                   (tried[1] && try_converter(tried[1], converter));
    }
    return try_converter(name, converter) || try_converter(simple.text, converter);
}

bool encoding_is_known(const char *name) {
    iconv_t converter;
    return form_named(name) || (open_converter(name, &converter) && iconv_close(converter) == 0);
}

static bool converts_to(iconv_t converter, char byte, const char *sign) {
    char converted[2 * UTF8_LONGEST], *input = &byte, *end = converted;
    size_t left = 1, room = sizeof converted;
    iconv(converter, &input, &left, &end, &room);
    bool is_sign = text_is((Text){converted, (size_t)(end - converted)}, sign);
    iconv(converter, NULL, NULL, NULL, NULL);
    return is_sign;
}

/* For `form`, or for the named code page if that is NULL. */
static Transcoder *transcoder_for(const Form *form, const char *name) {
    if (form ? form->unit == 1 : !name)
        return NULL;
    Transcoder *transcoder = NEW(Transcoder);
    transcoder->form = form;
    transcoder->has_converter = !form && open_converter(name, &transcoder->converter);
    for (size_t i = 0; transcoder->has_converter && i < COUNT_OF(STAND_INS); i++)
        transcoder->has_stand_in[i] =
            converts_to(transcoder->converter, STAND_INS[i].byte, STAND_INS[i].sign);
    return transcoder;
}

Transcoder *transcoder_new(Text start, const char *name, size_t *mark_length) {
    const Form *marked = form_marked(start), *named = name ? form_named(name) : NULL;
    *mark_length = marked ? marked->mark_length : 0;
    if (marked)
        return transcoder_for(marked, NULL);
    const Form *guessed = named && named->mark && named->unit > 1 ? NULL : form_guessed(start);
    return transcoder_for(guessed ? guessed : named, name);
}

/* The two converters return how many bytes they used: all but a character that is cut short. */
static size_t convert_units(const Form *form, Text bytes, Buffer *out) {
    size_t at = 0;
    for (; bytes.length - at >= form->unit; at += form->unit) {
        uint32_t code_point = unit_at(form, bytes.data + at);
        if (form->unit == 2 && is_high_surrogate(code_point)) {
            if (bytes.length - at < 4)
                break;
            if (join_surrogates(&code_point, unit_at(form, bytes.data + at + 2)))
                at += 2;
        }
        if (code_point < 0x80)
            buffer_add_byte(out, (char)code_point);
        else if (code_point > CODE_POINT_MAX || is_surrogate(code_point))
            buffer_add_byte(out, NOT_CONVERTED);
        else
            buffer_add_code_point(out, code_point);
    }
    return at;
}

/* One call of iconv, onto `out`. Returns 0 or the error number. */
static int run_converter(iconv_t converter, char **input, size_t *left, Buffer *out) {
    enum { ROOM = 4096 };
    size_t room = ROOM;
    char *end = buffer_reserve(out, room);
    int failure = iconv(converter, input, left, &end, &room) == SIZE_MAX ? errno : 0;
    out->length += ROOM - room;
    return failure;
}

static size_t convert_code_page(iconv_t converter, Text bytes, Buffer *out) {
    /* iconv converts ahead in steps, and does that work again whenever the output fills. */
    enum { SLICE = 1024 };
    size_t at = 0;
    while (at < bytes.length) {
        char *input = (char *)bytes.data + at;
        bool is_last = bytes.length - at <= SLICE;
        size_t left = is_last ? bytes.length - at : SLICE;
        int failure = run_converter(converter, &input, &left, out);
        at = (size_t)(input - bytes.data);
        if (failure == EINVAL && is_last)
            break;
        if (failure == EILSEQ) {
            buffer_add_byte(out, NOT_CONVERTED);
            at += at < bytes.length;
        }
    }
    return at;
}

/* Replaces each `sign` in `out`, from `start` on. */
static void replace_sign(Buffer *out, size_t start, Text sign, char byte) {
    Text rest = text_from(buffer_text(out), start);
    out->length = start;
    while (rest.length) {
        size_t length = text_search(rest, sign);
        memmove(out->data + out->length, rest.data, length);
        out->length += length;
        if (length < rest.length)
            out->data[out->length++] = byte;
        rest = text_from(rest, length + sign.length);
    }
}

void transcoder_convert(Transcoder *transcoder, Text piece, bool is_last, Buffer *out) {
    Buffer joined = transcoder->pending;
    if (joined.length) {
        buffer_add(&joined, piece);
        piece = buffer_text(&joined);
    }
    size_t used = 0, start = out->length;
    if (transcoder->form)
        used = convert_units(transcoder->form, piece, out);
    else if (transcoder->has_converter)
        used = convert_code_page(transcoder->converter, piece, out);
    /* Some converters hold a letter back, in case an accent follows. */
    if (is_last && transcoder->has_converter)
        run_converter(transcoder->converter, NULL, NULL, out);
    for (size_t i = 0; i < COUNT_OF(STAND_INS); i++)
        if (transcoder->has_stand_in[i])
            replace_sign(out, start, text_of(STAND_INS[i].sign), STAND_INS[i].byte);

    transcoder->pending = (Buffer){0};
    if (!is_last && (transcoder->form || transcoder->has_converter))
        buffer_add(&transcoder->pending, text_from(piece, used));
    else if (used < piece.length)
        buffer_add_byte(out, NOT_CONVERTED);
    buffer_free(&joined);
}

void transcoder_free(Transcoder *transcoder) {
    if (!transcoder)
        return;
    if (transcoder->has_converter)
        iconv_close(transcoder->converter);
    buffer_free(&transcoder->pending);
    free(transcoder);
}

/* Converts a whole input, and frees the transcoder. */
static Buffer converted(Transcoder *transcoder, Text bytes) {
    Buffer out = {0};
    transcoder_convert(transcoder, bytes, true, &out);
    transcoder_free(transcoder);
    return out;
}

void encoding_to_utf8(Buffer *bytes, const char *name) {
    size_t mark_length;
    Text all = buffer_text(bytes);
    Transcoder *transcoder =
        transcoder_new(text_slice(all, 0, all.length < 4 ? all.length : 4), name, &mark_length);
    if (transcoder) {
        Buffer out = converted(transcoder, text_from(all, mark_length));
        buffer_free(bytes);
        *bytes = out;
    } else if (mark_length) {
        bytes->length -= mark_length;
        memmove(bytes->data, bytes->data + mark_length, bytes->length);
    }
}

static bool is_utf8(Text bytes) {
    return utf8_valid_length(bytes) == bytes.length;
}

bool encoding_accepts(const char *name, Text bytes) {
    const Form *form = form_named(name), *marked = form_marked(bytes);
    /* Where the name leaves the byte order open, the mark gives it, or else it is big-endian. */
    if (form && !form->mark && form->unit > 1)
        form = marked && marked->unit == form->unit
                   ? marked
                   : form_named(form->unit == 2 ? "utf16be" : "utf32be");
    Transcoder *transcoder = transcoder_for(form, name);
    if (!transcoder)
        return is_utf8(bytes);
    Buffer out = converted(transcoder, bytes);
    bool accepted = is_utf8(buffer_text(&out));
    buffer_free(&out);
    return accepted;
}
