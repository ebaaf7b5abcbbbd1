config_setting(
    name = "joined",
    define_values = {"joined": "true"},
    visibility = ["//visibility:public"],
)
