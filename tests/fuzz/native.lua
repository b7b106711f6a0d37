-- Runs the fuzzers that are written in C.
local campaign = require "campaign"
local paths = require "gaugerig.paths"
local run_state = require "gaugerig.run_state"
local shell = require "gaugerig.shell"

describe("fuzzing finds nothing in", function()
  for _, fuzzer in ipairs { { name = "chips", count = 250 }, { name = "image_check", count = 2 } } do
    it(fuzzer.name, function()
      local count = fuzzer.count * campaign.rounds
      local path = campaign.begin(fuzzer.name, count)
      local command = shell.join { paths.home .. "/tests/fuzz_" .. fuzzer.name, path }
      assert(os.execute(("exec %s %d %d"):format(command, run_state.seed, count)), "this runs it again: " .. command)
      os.remove(path)
    end)
  end
end)
