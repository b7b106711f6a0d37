std = "lua54"
max_line_length = 120
exclude_files = { "build" }

stds.scenario = {
  read_globals = { "describe", "it", "pending", "before_each", "after_each", "setup", "teardown", assert = { other_fields = true } },
}
files["**/*.rig"] = { read_globals = { "gaugerig_rig", "cell", "chip", "firmware_pins", "pin_levels" } }
include_files = { "**/*.lua", "**/*.rig" }
for _, folder in ipairs { "scripts", "tests", "examples" } do files[folder] = { std = "+scenario" } end
