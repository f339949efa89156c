/* Each pattern becomes one RegExp constant, however many rules use it. */
#include "javascript/rules.h"

/* The first edition of ECMAScript that can compile the pattern, or a later one. */
static unsigned year_of_pattern(const Regex *regex) {
    static const struct {
        const char *start;
        unsigned year;
    } FEATURES[] = {{"\\u{", 2015}, {"\\p{", 2018}, {"\\P{", 2018}, {"(?<", 2018},
                    {"(?i", 2025},  {"(?m", 2025},  {"(?s", 2025},  {"(?-", 2025}};
    unsigned year = 0;
    for (Text rest = regex_source(regex); rest.length;
         rest = text_from(rest, rest.data[0] == '\\' ? 2 : 1))
        for (size_t i = 0; i < COUNT_OF(FEATURES); i++)
            if (FEATURES[i].year > year && text_starts_with(rest, text_of(FEATURES[i].start)))
                year = FEATURES[i].year;
    return year;
}

const char *js_pattern(Generator *generator, const Rule *rule, const Regex *regex,
                       const Value *written) {
    enum { YEAR_OF_PROPERTY_ESCAPES = 2018 };
    void **name = map_slot(&generator->patterns, regex_source(regex));
    if (*name)
        return *name;
    unsigned year = generator->options->ecma_year, needed = year_of_pattern(regex);
    if (year && year < needed)
        problems_add(
            generator->problems, STATUS_OK, source_place(rule->owner->resource->source, written),
            "this pattern needs ECMAScript %u, and is skipped where it cannot be compiled", needed);
    bool is_sure = year >= YEAR_OF_PROPERTY_ESCAPES && year >= needed;
    const char *expression =
        js_printf(generator, "%s(%s, \"%s\")", is_sure ? "new RegExp" : "patternOrNull",
                  js_literal(generator, written), regex_is_legacy(regex) ? "" : "u");
    return *name = (void *)js_constant(generator, "PATTERN", expression);
}
