# Validates a good job and a bad one, and fails unless each gets its exit code.

.PHONY: demo

show_validation = @printf '\n$$ jsv validate job.schema.json $1\n'; cd tests/examples; \
                  "$(abspath $<)" validate job.schema.json $1; \
                  code=$$?; echo "(exit $$code)"; test $$code = $2

demo: $(BUILD)/jsv
	$(call show_validation,good-job.json,0)
	$(call show_validation,job.json,1)
