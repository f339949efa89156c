/* Each pattern becomes one RegExp constant, however many rules use it. */
#include "javascript/regexp.h"
#include "javascript/rules.h"

/* The first edition of ECMAScript that can compile the pattern, or a later one. */
static unsigned year_of_pattern(Text source) {
    static const struct {
        const char *start;
        unsigned year;
    } FEATURES[] = {{"\\u{", 2015}, {"\\p{", 2018}, {"\\P{", 2018}, {"(?<", 2018}};
    unsigned year = 0;
    for (Text rest = source; rest.length; rest = text_from(rest, rest.data[0] == '\\' ? 2 : 1))
        for (size_t i = 0; i < COUNT_OF(FEATURES); i++)
            if (FEATURES[i].year > year && text_starts_with(rest, text_of(FEATURES[i].start)))
                year = FEATURES[i].year;
    return year;
}

static const char *construct(Generator *generator, Text source, bool is_legacy, Place place) {
    enum { YEAR_OF_PROPERTY_ESCAPES = 2018 };
    unsigned year = generator->options->ecma_year, needed = year_of_pattern(source);
    if (year && year < needed)
        problems_add(generator->problems, STATUS_OK, place,
                     "this pattern needs ECMAScript %u, and is skipped where it cannot be compiled",
                     needed);
    bool is_sure = year >= YEAR_OF_PROPERTY_ESCAPES && year >= needed;
    Buffer literal = {0};
    js_add_string(&literal, source);
    return js_printf(generator, "%s(%s, \"%s\")", is_sure ? "new RegExp" : "patternOrNull",
                     js_keep(generator, &literal), is_legacy ? "" : "u");
}

const char *js_pattern(Generator *generator, const Rule *rule, const Regex *regex,
                       const Value *written) {
    void **name = map_slot(&generator->patterns, regex_source(regex));
    if (*name)
        return *name;
    Buffer source = {0};
    const char *obstacle = NULL;
    if (regex_foreign_syntax(regex))
        obstacle = js_add_regexp(&source, regex);
    else
        buffer_add(&source, regex_source(regex));
    Place place = source_place(rule->owner->resource->source, written);
    if (obstacle)
        problems_add(generator->problems, STATUS_OK, place,
                     "the JavaScript validator cannot check this pattern, and skips it: it has %s",
                     obstacle);
    const char *expression =
        obstacle ? "null"
                 : construct(generator, buffer_text(&source), regex_is_legacy(regex), place);
    buffer_free(&source);
    return *name = (void *)js_constant(generator, "PATTERN", expression);
}
