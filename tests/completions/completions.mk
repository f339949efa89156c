# The files in completions/ are written from the option table, and a test holds them to it.

.PHONY: completions

test: $(BUILD)/tests/completions/generate

completions: $(BUILD)/tests/completions/generate
	$< bash >completions/jsv.bash
	$< zsh >completions/_jsv
	$< fish >completions/jsv.fish
