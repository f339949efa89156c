/* Adds a number that is written in base 2, 8 or 16 to a document. */
#include "syntax/radix_value.h"

#include "syntax/radix.h"

ReadStatus document_add_radix(Document *document, size_t offset, bool negative, Text digits,
                              unsigned radix, ReadError *error) {
    Buffer decimal = {0};
    if (negative)
        buffer_add_byte(&decimal, '-');
    ReadStatus status = radix_to_decimal(digits, radix, &decimal)
                            ? document_add_number(document, offset, buffer_text(&decimal), error)
                            : read_fail(error, READ_OVER_LIMIT, offset,
                                        "this number is longer than the limit of %d digits in "
                                        "base %u; write it in decimal",
                                        RADIX_LONGEST, radix);
    buffer_free(&decimal);
    return status;
}
