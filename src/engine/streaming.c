/* No array is evaluated in parts. */
#include "engine/engine.h"

bool engine_can_stream(Engine *engine) {
    (void)engine;
    return false;
}
