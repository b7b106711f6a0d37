-- What the fuzzers share: their settings, and where an input stays if it fails.
local gaugerig = require "gaugerig"
local paths = require "gaugerig.paths"
local run_state = require "gaugerig.run_state"

local campaign = {
  rounds = gaugerig.setting("rounds", 1),
  run_bytes = gaugerig.setting("run_bytes", 2000),
  hang_s = gaugerig.setting("hang_s", 60),
}

function campaign.input_path(name) return ("%s/tests/fuzz-%d-%s"):format(paths.home, run_state.seed, name) end

---Says first where the input is, since a crash gives no later chance.
function campaign.begin(name, input_count)
  local path = campaign.input_path(name)
  print(("seed %d, %d inputs; one that fails stays in %s"):format(run_state.seed, input_count, path))
  return path
end

function campaign.put(path, bytes)
  os.remove(path)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(bytes))
end

return campaign
