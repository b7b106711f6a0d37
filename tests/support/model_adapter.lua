-- Puts the software FT232H of tests/adapter in place of libusb.
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local model_adapter = {}

---The start of a shell line, to which a command is added.
function model_adapter.preloaded(settings)
  -- The loader would split a path in LD_PRELOAD at its spaces.
  return shell.join { "env", "LD_LIBRARY_PATH=" .. paths.home .. "/tests", "LD_PRELOAD=libmodel_adapter.so",
    "ASAN_OPTIONS=verify_asan_link_order=0", "MODEL_ADAPTER=" .. settings } .. " "
end

return model_adapter
