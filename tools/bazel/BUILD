config_setting(
    name = "sanitized",
    define_values = {"sanitized": "true"},
    visibility = ["//visibility:public"],
)

config_setting(
    name = "static",
    define_values = {"static": "true"},
    visibility = ["//visibility:public"],
)

config_setting(
    name = "separate",
    define_values = {"joined": "false"},
    visibility = ["//visibility:public"],
)
