/* A whole number in base 2, 8 or 16, as a value of a document. */
#pragma once

#include "document/document.h"

/* `digits` are as radix_to_decimal takes them. Fails if there are too many. */
ReadStatus document_add_radix(Document *document, size_t offset, bool negative, Text digits,
                              unsigned radix, ReadError *error);
