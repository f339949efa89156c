/* Calls the user's hooks. One instance may be evaluated several times, for its verdict and then for
 * its faults, so the answers are kept until the next instance and each command runs once. */
#include "engine/evaluation.h"

/* Starting a process is slow, but a document may well need that for each of its strings. */
enum { STEPS_PER_CALL = 64 };

/* Past this many bytes of texts and answers, only rejections are still kept. */
enum { MOST_BYTES_KEPT = 64 << 20 };

typedef struct HookAnswer {
    bool is_accepted;
    Text output;
} HookAnswer;

static const HookAnswer *keep_answer(HookAnswers *answers, bool is_accepted, Text output) {
    HookAnswer *answer = ARENA_NEW(&answers->arena, HookAnswer);
    *answer = (HookAnswer){is_accepted, arena_copy(&answers->arena, output)};
    *map_slot(&answers->by_question, arena_copy(&answers->arena, buffer_text(&answers->question))) =
        answer;
    answers->bytes += sizeof *answer + answers->question.length + output.length;
    return answer;
}

bool hook_accepts(Engine *engine, const Hook *hook, Text text, Buffer *output) {
    if (!spend(engine, STEPS_PER_CALL + text.length / BYTES_PER_STEP))
        return false;
    HookAnswers *answers = &engine->hook_answers;
    answers->question.length = output->length = 0;
    buffer_add(&answers->question, (Text){(const char *)&hook, sizeof(const Hook *)});
    buffer_add(&answers->question, text);
    const HookAnswer *answer = map_get(&answers->by_question, buffer_text(&answers->question));
    if (answer) {
        buffer_add(output, answer->output);
    } else {
        HookResult result = hook->call(hook->context, TEXT(""), text, output);
        if (result == HOOK_BROKE)
            return give_up(engine, "%s", buffer_string(output));
        if (result == HOOK_ACCEPTED && answers->bytes > MOST_BYTES_KEPT)
            return true;
        answer = keep_answer(answers, result == HOOK_ACCEPTED, buffer_text(output));
    }
    answers->reason = answer->output;
    return answer->is_accepted;
}

void hook_answers_clear(HookAnswers *answers) {
    map_free(&answers->by_question);
    arena_reset(&answers->arena);
    answers->bytes = 0;
}

void hook_answers_free(HookAnswers *answers) {
    map_free(&answers->by_question);
    arena_free(&answers->arena);
    buffer_free(&answers->question);
}
