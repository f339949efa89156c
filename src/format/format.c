/* The table of formats. */
#include "format/format.h"

#include "format/checks.h"
#include "regex/regex.h"

bool is_any_text(Text text) {
    (void)text;
    return true;
}

/* Where a name has two rows, the later definition comes first. */
static const struct {
    FormatEdition since;
    Format format;
} FORMATS[] = {
    {FORMATS_DRAFT_3, {"date-time", is_date_time, "2024-05-17T09:30:00Z", false}},
    {FORMATS_DRAFT_3, {"date", is_date, "2024-05-17", false}},
    {FORMATS_DRAFT_3, {"time", is_time, "09:30:00Z", false}},
    {FORMATS_DRAFT_3, {"duration", is_duration, "P1DT12H", false}},
    {FORMATS_DRAFT_3, {"email", is_email, "name@example.com", false}},
    {FORMATS_DRAFT_3, {"idn-email", is_idn_email, "name@example.com", false}},
    {FORMATS_DRAFT_7, {"hostname", is_hostname, "www.example.com", false}},
    {FORMATS_DRAFT_3, {"hostname", is_plain_hostname, "www.example.com", false}},
    {FORMATS_DRAFT_3, {"idn-hostname", is_idn_hostname, "www.example.com", false}},
    {FORMATS_DRAFT_3, {"ipv4", is_ipv4, "192.0.2.1", false}},
    {FORMATS_DRAFT_3, {"ipv6", is_ipv6, "2001:db8::1", false}},
    {FORMATS_DRAFT_3, {"uri", is_uri, "https://example.com/path", false}},
    {FORMATS_DRAFT_3, {"uri-reference", is_uri_reference, "../path#part", false}},
    {FORMATS_DRAFT_3, {"iri", is_iri, "https://example.com/path", false}},
    {FORMATS_DRAFT_3, {"iri-reference", is_iri_reference, "../path#part", false}},
    {FORMATS_DRAFT_3, {"uri-template", is_uri_template, "/users/{id}", false}},
    {FORMATS_DRAFT_3, {"uuid", is_uuid, "3e4666bf-d5e5-4aa7-b8ce-cefe41c7568a", false}},
    {FORMATS_DRAFT_3, {"json-pointer", is_json_pointer, "/items/0", false}},
    {FORMATS_2020_12, {"relative-json-pointer", is_shifting_json_pointer, "1/name", false}},
    {FORMATS_DRAFT_3, {"relative-json-pointer", is_relative_json_pointer, "1/name", false}},
    {FORMATS_DRAFT_3, {"regex", regex_is_well_formed, "^[a-z]+$", false}},

    /* OpenAPI's. */
    {FORMATS_DRAFT_3, {"int32", is_int32, "2147483647", true}},
    {FORMATS_DRAFT_3, {"int64", is_int64, "9223372036854775807", true}},
    {FORMATS_DRAFT_3, {"float", is_float, "3.4e38", true}},
    {FORMATS_DRAFT_3, {"double", is_double, "1.7e308", true}},
    {FORMATS_DRAFT_3, {"byte", is_base64, "anN2", false}},
    {FORMATS_DRAFT_3, {"binary", is_any_text, "text", false}},
    {FORMATS_DRAFT_3, {"password", is_any_text, "text", false}},
};

/* Those that draft 3 alone has, or defines in its own way. */
static const Format DRAFT_3_FORMATS[] = {
    {"time", is_clock_time, "09:30:00", false},
    {"host-name", is_plain_hostname, "www.example.com", false},
    {"ip-address", is_ipv4, "192.0.2.1", false},
    {"color", is_css_color, "#336699", false},
    {"style", is_any_text, "color: red", false},
    {"phone", is_any_text, "+1 555 0100", false},
    {"utc-millisec", is_any_text, "0", true},
};

const Format *format_named_in(Text name, FormatEdition edition) {
    for (size_t i = 0; edition == FORMATS_DRAFT_3 && i < COUNT_OF(DRAFT_3_FORMATS); i++)
        if (text_is(name, DRAFT_3_FORMATS[i].name))
            return &DRAFT_3_FORMATS[i];
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (FORMATS[i].since <= edition && text_is(name, FORMATS[i].format.name))
            return &FORMATS[i].format;
    return NULL;
}

const Format *format_named(Text name) {
    return format_named_in(name, FORMATS_2020_12);
}
