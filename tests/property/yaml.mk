# One test holds the YAML reader against libyaml. Without that library it skips.

$(BUILD)/tests/property/yaml_agreement: private LIBRARIES += \
    $(shell $(PKG_CONFIG) --exists yaml-0.1 && $(PKG_CONFIG) --cflags --libs yaml-0.1)
$(BUILD)/tests/property/yaml_agreement: private CPPFLAGS += \
    $(shell $(PKG_CONFIG) --exists yaml-0.1 && echo -DHAS_LIBYAML)
