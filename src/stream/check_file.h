/* The entry to this folder: what a run calls for each of its files. */
#pragma once

#include "run/input_file.h"
#include "run/output_queue.h"

/* Checks every instance of the file, and puts the results in `slot`. It is a FileChecker. */
void check_file(const InputFile *file, Worker *worker, OutputSlot *slot);
