# With gcc, the folders that records and faults pass through are optimized as one, and by a profile.
# So they are compiled twice: first to count what training/train makes them do, and then for use.
# Both come through FOR_SPEED in the default CFLAGS, so other CFLAGS give a plain build.

# These folders gain little. Left alone they stay small and in one piece, so a start touches fewer
# pages.
OFF_THE_PATH := cli compat discover format javascript lint load profile resolver schema syntax/toml \
                transform walk
ON_THE_PATH := $(filter-out $(foreach folder,$(OFF_THE_PATH),$(BUILD)/src/$(folder)/%), \
                            $(SOURCES:%.c=$(BUILD)/%.o))

# The objects keep their ordinary code too, which the tests link in a fraction of the time.
ACROSS_FILES := $(call if_supported,-flto=auto -ffat-lto-objects --param=max-inline-insns-auto=60 \
                                    --param=early-inlining-insns=14 --param=inline-unit-growth=100)

# A function that training never calls is compiled as usual. Loops here are short, so the unrolling
# that a profile turns on only makes them slower. -dumpbase-ext asks for gcc 11, before which the
# counts could not be sent to another object's place.
ifeq ($(origin CFLAGS),file)
BY_PROFILE := $(call if_supported,-fprofile-use -fprofile-partial-training -Wno-missing-profile \
                  -fno-unroll-loops -fno-peel-loops -fvect-cost-model=very-cheap -dumpbase-ext .c)
endif

$(ON_THE_PATH) $(BUILD)/jsv: private FOR_SPEED = $(ACROSS_FILES) $(BY_PROFILE)

# For the Makefile's record of flags. The path of the counts is compiled in, so a checkout that has
# moved is built anew.
SPEED_SETTINGS := $(ACROSS_FILES) $(if $(BY_PROFILE),$(BY_PROFILE) $(CURDIR))

ifneq ($(BY_PROFILE),)
TRAINING := $(BUILD)/training
COUNTING := $(ON_THE_PATH:$(BUILD)/%=$(TRAINING)/%)

$(ON_THE_PATH): $(TRAINING)/done

# The counts for build/src/x.o go to build/src/x.gcda, where -fprofile-use looks for them.
$(TRAINING)/done: $(TRAINING)/jsv $(wildcard .packaging/training/*)
	@echo "  TRAIN $<"
	@rm -f $(ON_THE_PATH:.o=.gcda)
	@sh .packaging/training/train $< $(TRAINING)/data
	@touch $@

$(TRAINING)/jsv: $(COUNTING) $(MAIN) $(filter-out $(ON_THE_PATH),$(OBJECTS))
	@$(CC) $(CFLAGS) -fprofile-generate -pthread $(LINK_FLAGS) -o $@ $^ $(LIBRARIES)

# Small functions are inlined before the counters are placed, so both compilations need the same
# limits on that.
$(TRAINING)/src/%.o: src/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC $< for training"
	@$(COMPILE) $(ACROSS_FILES) -fno-lto -g0 -fprofile-generate -dumpbase $(BUILD)/$< -dumpbase-ext .c \
	    -c -o $@ $<

-include $(wildcard $(COUNTING:.o=.d))
endif
