/* Stands in for libunistring's header in `make test-aarch64`. Only JSON5 needs it, and that test
 * reads none. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    UC_CATEGORY_MASK_L,
    UC_CATEGORY_MASK_Mc,
    UC_CATEGORY_MASK_Mn,
    UC_CATEGORY_MASK_Nd,
    UC_CATEGORY_MASK_Nl,
    UC_CATEGORY_MASK_Pc,
    UC_CATEGORY_MASK_Z,
};

static inline bool uc_is_general_category_withtable(uint32_t code_point, uint32_t categories) {
    (void)code_point, (void)categories;
    abort();
}
