-- Runs the fuzzers that are written in C.
local campaign = require "campaign"
local catalogue = require "gaugerig.catalogue"
local gaugerig = require "gaugerig"
local paths = require "gaugerig.paths"
local run_state = require "gaugerig.run_state"
local shell = require "gaugerig.shell"

describe("fuzzing finds nothing in", function()
  for _, fuzzer in ipairs { { name = "chips", count = 250 }, { name = "image_check", count = 2 },
    { name = "c_api_settings", count = 20 } } do
    it(fuzzer.name, function()
      local count = fuzzer.count * campaign.rounds
      local path = campaign.begin(fuzzer.name, count)
      local command = shell.join { paths.home .. "/tests/fuzz_" .. fuzzer.name, path }
      assert(os.execute(("exec %s %d %d"):format(command, run_state.seed, count)), "this runs it again: " .. command)
      os.remove(path)
    end)
  end

  it("the channel of /dev/i2c-1", function()
    local rig, count = gaugerig.new(), 50 * campaign.rounds
    local path = campaign.begin("channel", count)
    rig:chip("lc709205f", { cell = rig:cell(), user_id = 0x1234 })
    rig:chip("bq35100", { cell = rig:cell { chemistry = "li-socl2" } }):pin("GE"):set(1)
    rig:chip "ads7142"
    for _, rule in ipairs(catalogue.rule_names) do rig:allow_violation(rule) end
    rig:run "1s"
    local fw = rig:firmware("env", {
      args = { "-u", "LD_PRELOAD", paths.home .. "/tests/fuzz_channel", path, run_state.seed, count },
    })
    assert.equal(0, fw:wait_exit "10y", fw:output())
    os.remove(path)
  end)
end)
