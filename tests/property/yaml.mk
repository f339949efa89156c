# One test holds the YAML reader against libyaml. Without that library it skips. `make test-static`
# builds a libyaml of its own, which pkg-config does not know.

LIBYAML = $(if $(filter static,$(LINK)),-lyaml,$(shell \
    $(PKG_CONFIG) --exists yaml-0.1 && $(PKG_CONFIG) --cflags --libs yaml-0.1))

$(BUILD)/tests/property/yaml_agreement: private LIBRARIES += $(LIBYAML)
$(BUILD)/tests/property/yaml_agreement: private LANGUAGE += $(if $(LIBYAML),-DHAS_LIBYAML)
