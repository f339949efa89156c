/* The table of formats. */
#include "format/format.h"

#include "format/checks.h"
#include "regex/regex.h"

/* Where a name has two rows, the later definition comes first. */
static const struct {
    FormatEdition since;
    Format format;
} FORMATS[] = {
    {FORMATS_DRAFT_4, {"date-time", is_date_time, "2024-05-17T09:30:00Z"}},
    {FORMATS_DRAFT_4, {"date", is_date, "2024-05-17"}},
    {FORMATS_DRAFT_4, {"time", is_time, "09:30:00Z"}},
    {FORMATS_DRAFT_4, {"duration", is_duration, "P1DT12H"}},
    {FORMATS_DRAFT_4, {"email", is_email, "name@example.com"}},
    {FORMATS_DRAFT_4, {"idn-email", is_idn_email, "name@example.com"}},
    {FORMATS_DRAFT_7, {"hostname", is_hostname, "www.example.com"}},
    {FORMATS_DRAFT_4, {"hostname", is_plain_hostname, "www.example.com"}},
    {FORMATS_DRAFT_4, {"idn-hostname", is_idn_hostname, "www.example.com"}},
    {FORMATS_DRAFT_4, {"ipv4", is_ipv4, "192.0.2.1"}},
    {FORMATS_DRAFT_4, {"ipv6", is_ipv6, "2001:db8::1"}},
    {FORMATS_DRAFT_4, {"uri", is_uri, "https://example.com/path"}},
    {FORMATS_DRAFT_4, {"uri-reference", is_uri_reference, "../path#part"}},
    {FORMATS_DRAFT_4, {"iri", is_iri, "https://example.com/path"}},
    {FORMATS_DRAFT_4, {"iri-reference", is_iri_reference, "../path#part"}},
    {FORMATS_DRAFT_4, {"uri-template", is_uri_template, "/users/{id}"}},
    {FORMATS_DRAFT_4, {"uuid", is_uuid, "3e4666bf-d5e5-4aa7-b8ce-cefe41c7568a"}},
    {FORMATS_DRAFT_4, {"json-pointer", is_json_pointer, "/items/0"}},
    {FORMATS_2020_12, {"relative-json-pointer", is_shifting_json_pointer, "1/name"}},
    {FORMATS_DRAFT_4, {"relative-json-pointer", is_relative_json_pointer, "1/name"}},
    {FORMATS_DRAFT_4, {"regex", regex_is_well_formed, "^[a-z]+$"}},
};

const Format *format_named_in(Text name, FormatEdition edition) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (FORMATS[i].since <= edition && text_is(name, FORMATS[i].format.name))
            return &FORMATS[i].format;
    return NULL;
}

const Format *format_named(Text name) {
    return format_named_in(name, FORMATS_2020_12);
}
