/* The checks behind format.c's table, by the file that defines them. */
#pragma once

#include "base/text.h"

/* format.c. For a format that describes a value and refuses none. */
bool is_any_text(Text text);

/* time.c */
bool is_date(Text text);
bool is_time(Text text);
bool is_clock_time(Text text); /* hh:mm:ss alone */
bool is_date_time(Text text);
bool is_duration(Text text);

/* The least numbers that a float and a double round to infinity, to 39 digits. */
#define FLOAT_OVERFLOW "3.40282356779733661637539395458142568448e38"
#define DOUBLE_OVERFLOW "1.79769313486231580793728971405303415079e308"

/* number.c. The text is a number's. */
bool is_int32(Text text);
bool is_int64(Text text);
bool is_float(Text text);
bool is_double(Text text);

/* decoders.c */
bool is_base64(Text text);

/* color.c */
bool is_css_color(Text text);

/* address.c */
bool is_ipv4(Text text);
bool is_ipv6(Text text);
/* What an e-mail address may have between brackets in place of a domain. */
bool is_address_literal(Text text);

/* hostname.c. Only the first lets an "xn--" label pass without decoding it. */
bool is_plain_hostname(Text text);
bool is_hostname(Text text);
bool is_idn_hostname(Text text);
bool is_idn_mail_domain(Text text);

/* email.c */
bool is_email(Text text);
bool is_idn_email(Text text);

/* uri_syntax.c */
bool is_uri(Text text);
bool is_uri_reference(Text text);
bool is_iri(Text text);
bool is_iri_reference(Text text);
bool is_uri_template(Text text);

/* identifier.c */
bool is_uuid(Text text);
bool is_json_pointer(Text text);
bool is_relative_json_pointer(Text text);
bool is_shifting_json_pointer(Text text);
