# The helpers that `jsv compile --target js` copies into its output are kept as JavaScript.

$(BUILD)/libjsv.a $(BUILD)/training/jsv: $(BUILD)/js_runtime.o

$(BUILD)/js_runtime.c: src/javascript/runtime.js
	@mkdir -p $(@D)
	@{ echo 'const char JS_RUNTIME[] = {'; \
	   od -An -v -tu1 <$< | sed 's/[0-9][0-9]*/&,/g'; \
	   echo '0};'; } >$@

$(BUILD)/js_runtime.o: $(BUILD)/js_runtime.c
	@$(COMPILE) -c -o $@ $<
