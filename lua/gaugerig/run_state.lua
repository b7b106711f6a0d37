-- What the runner tells the library about the test under way. Without the runner, these defaults stand.

---@class gaugerig.RunState
---@field seed integer
---@field loading boolean a scenario file is being read, and no test is running
---@field rigs gaugerig.Rig[]? the running test's rigs, which the runner judges at its end
---@field scenario_file string?
---@field firmware_path string?
---@field firmware_asked_for boolean
---@field bridge gaugerig.BridgeSettings?
---@field bench_failed boolean?
---@field settings table<string, string> from --set
---@field settings_asked_for table<string, true>
return { seed = 1, loading = false, firmware_asked_for = false, settings = {}, settings_asked_for = {} }
