/* Each format lies between two patterns, which are the same where a pattern can say it exactly.
 * Proofs rest on these, so tests/unit/compat/strings.c holds them against the checks. */
#include "compat/formats.h"

#include "format/checks.h"

#define HEX "[0-9A-Fa-f]"
#define OCTET "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)"
#define QUAD OCTET "(\\." OCTET "){3}"
#define BY_FOUR "(0[48]|[2468][048]|[13579][26])"
#define DATE                                                                                  \
    "(\\d{4}-((0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])" \
    "-31)|(\\d\\d" BY_FOUR "|(00|" BY_FOUR ")00)-02-29)"
#define HOURS_MINUTES "([01]\\d|2[0-3]):[0-5]\\d"
#define TIME(seconds) HOURS_MINUTES ":" seconds "(\\.\\d+)?([Zz]|[+-]" HOURS_MINUTES ")"
#define AMOUNTS(a, b, c) "(\\d+" a "(\\d+" b "(\\d+" c ")?)?|\\d+" b "(\\d+" c ")?|\\d+" c ")"
#define CLOCK_AMOUNTS "[Tt]" AMOUNTS("[Hh]", "[Mm]", "[Ss]")
#define SHORT_NAME "[A-Za-z0-9]{1,62}(\\.[A-Za-z0-9]{1,62}){0,3}"
#define MAILBOX "^[\\w+-]+(\\.[\\w+-]+)*@" SHORT_NAME "$"
#define SCHEME "[A-Za-z][A-Za-z0-9+.-]*:"
#define PATH "(/[\\w.~-]+)*/?(\\?[\\w.~=&-]*)?(#[\\w.~/-]*)?"
#define SOME_URI SCHEME "(//[\\w.~-]+(:\\d+)?|[\\w.~-][\\w.~:@-]*)" PATH
#define SOME_REFERENCE "^(" SOME_URI "|[\\w.~-]*" PATH ")$"
#define URI_TEXT "[!#-;=?-[\\]_a-z~]*$"
#define IRI_TEXT "[!#-;=?-[\\]_a-z~\\u00A0-\\u{10FFFF}]*$"
#define POINTER "(/([^~]|~[01])*)?$"
#define INTEGER "(0|[1-9]\\d*)"

typedef bool Check(Text text);

typedef struct FormatBounds {
    Check *check;
    const char *narrow, *wide; /* the second is NULL if the first is exact */
} FormatBounds;

static const FormatBounds BOUNDS[] = {
    {is_date, "^" DATE "$", NULL},
    {is_time, "^" TIME("[0-5]\\d") "$", "^" TIME("([0-5]\\d|60)") "$"},
    {is_date_time, "^" DATE "[Tt]" TIME("[0-5]\\d") "$", "^" DATE "[Tt]" TIME("([0-5]\\d|60)") "$"},
    {is_duration,
     "^[Pp](\\d+[Ww]|" AMOUNTS("[Yy]", "[Mm]", "[Dd]") "(" CLOCK_AMOUNTS ")?|" CLOCK_AMOUNTS ")$",
     NULL},
    {is_email, MAILBOX, "^[ -~]+@[!-~]+$"},
    {is_idn_email, MAILBOX, "^[^]+@[^]"},
    {is_plain_hostname, "^" SHORT_NAME "$", "^[A-Za-z0-9][A-Za-z0-9.-]{0,253}$"},
    {is_hostname, "^" SHORT_NAME "$", "^[A-Za-z0-9][A-Za-z0-9.-]{0,253}$"},
    {is_idn_hostname, "^" SHORT_NAME "$", "^[^]"},
    {is_ipv4, "^" QUAD "$", NULL},
    {is_ipv6,
     "^(" HEX "{1,4}(:" HEX "{1,4}){7}|(" HEX "{1,4}:){6}" QUAD "|(" HEX "{1,4}(:" HEX
     "{1,4}){0,3})?::(" HEX "{1,4}(:" HEX "{1,4}){0,2})?)$",
     "^(?=.*:)[0-9A-Fa-f:.]{2,45}$"},
    {is_uri, "^" SOME_URI "$", "^" SCHEME URI_TEXT},
    {is_uri_reference, SOME_REFERENCE, "^" URI_TEXT},
    {is_iri, "^" SOME_URI "\\u00E9*$", "^" SCHEME IRI_TEXT},
    {is_iri_reference, SOME_REFERENCE, "^" IRI_TEXT},
    {is_uri_template, "^([\\w./:?=&-]|\\{[a-z]+\\})*$", "^[^\\0- \"<>\\\\^`]*$"},
    {is_uuid, "^" HEX "{8}(-" HEX "{4}){3}-" HEX "{12}$", NULL},
    {is_json_pointer, "^" POINTER, NULL},
    {is_relative_json_pointer, "^" INTEGER "(#$|" POINTER ")", NULL},
    {is_shifting_json_pointer, "^" INTEGER "([+-]" INTEGER ")?(#$|" POINTER ")", NULL},
    {regex_is_well_formed, "^[\\w .-]*$", "^(?![*+?)]|[(\\[\\\\]$)"},
    {is_base64, "^([A-Za-z0-9+/]{4})*$", "^[!-~\\s]*$"},
    {is_any_text, "", NULL},
};

static const struct {
    Check *narrow, *wide;
} IMPLICATIONS[] = {
    {is_uri, is_uri_reference},       {is_uri, is_iri},
    {is_uri, is_iri_reference},       {is_uri_reference, is_iri_reference},
    {is_iri, is_iri_reference},       {is_email, is_idn_email},
    {is_hostname, is_plain_hostname}, {is_hostname, is_idn_hostname},
};

/* A floating-point format stops short of its limits, and an integer one includes them. */
static const struct {
    Check *check;
    const char *lowest, *highest;
    bool is_whole;
} RANGES[] = {
    {is_int32, "-2147483648", "2147483647", true},
    {is_int64, "-9223372036854775808", "9223372036854775807", true},
    {is_float, "-" FLOAT_OVERFLOW, FLOAT_OVERFLOW, false},
    {is_double, "-" DOUBLE_OVERFLOW, DOUBLE_OVERFLOW, false},
};

const char *format_pattern(const Format *format, Leaning leaning) {
    for (size_t i = 0; i < COUNT_OF(BOUNDS); i++)
        if (BOUNDS[i].check == format->check)
            return leaning == LEAN_WIDE && BOUNDS[i].wide ? BOUNDS[i].wide : BOUNDS[i].narrow;
    return NULL;
}

bool format_implies(const Format *narrow, const Format *wide) {
    for (size_t i = 0; i < COUNT_OF(IMPLICATIONS); i++)
        if (IMPLICATIONS[i].narrow == narrow->check && IMPLICATIONS[i].wide == wide->check)
            return true;
    return narrow->check == wide->check;
}

static Formula compared(Solver *solver, Op op, const char *number) {
    const Constant *constant = constant_of(solver, new_number(solver, text_of(number)));
    return formula_atom(solver, (Atom){op, .constant = constant});
}

Formula number_format_formula(Solver *solver, const Format *format) {
    for (size_t i = 0; i < COUNT_OF(RANGES); i++) {
        if (RANGES[i].check != format->check)
            continue;
        bool is_whole = RANGES[i].is_whole;
        size_t start = parts_begin(solver);
        parts_push(solver, formula_kinds(solver, is_whole ? KIND_INTEGER | KIND_WHOLE : KINDS_ALL));
        parts_push(solver, compared(solver, is_whole ? OP_AT_LEAST : OP_ABOVE, RANGES[i].lowest));
        parts_push(solver, formula_not(compared(solver, is_whole ? OP_ABOVE : OP_AT_LEAST,
                                                RANGES[i].highest)));
        return formula_all(solver, start);
    }
    return format->check == is_any_text ? ANYTHING
                                        : formula_atom(solver, (Atom){OP_FORMAT, .format = format});
}

const Format *annotated_format(const Value *schema) {
    const Value *name = value_member(schema, TEXT("format"));
    const Format *format = value_is(name, KIND_STRING) ? format_named(value_text(name)) : NULL;
    return format && !format->is_for_numbers ? format : NULL;
}
