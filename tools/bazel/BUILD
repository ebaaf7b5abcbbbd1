config_setting(
    name = "sanitized",
    define_values = {"sanitized": "true"},
    visibility = ["//visibility:public"],
)
