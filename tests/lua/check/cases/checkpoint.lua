local Sandbox = require "sandbox"
local cases = require "gaugerig.check.cases"
local checkpoint = require "gaugerig.check.cases.checkpoint"
local drivers = require "drivers"
local learn = require "gaugerig.check.reference"
local sweep = require "gaugerig.check.sweep"

describe("a case of check that starts from a checkpoint", function()
  local box = Sandbox.for_each_test()

  it("ends just as it does from boot #long", function()
    local firmware = box:path(drivers.build(box, "lc_rare_read.c -DBUG_GIVES_UP -DTRIES=1 -DTICKS_PER_PASS=2000"))
    local in_fork = sweep.isolator()
    local reference = learn({ firmware = firmware, chips = { "lc709205f" }, seed = 1 }, 1, in_fork)
    local list, deep_cases, outcomes = cases.list(reference, 0, 1), {}, {}
    for index = 1, list.count do
      local case = list.at(index)
      local point = checkpoint.point_for(reference, case)
      if point and point.register == "cell_temperature" and not case.faults[1].byte then
        table.insert(deep_cases, case)
        table.insert(outcomes, checkpoint.run(reference, case, point, in_fork))
      end
    end
    checkpoint.release()

    local found_count = 0
    for index, case in ipairs(deep_cases) do
      local from_boot = in_fork(function() return cases.run(reference, case) end)
      from_boot.elapsed_s, outcomes[index].elapsed_s = nil, nil
      assert.same(from_boot, outcomes[index], cases.describe(case))
      found_count = found_count + #outcomes[index].findings
    end
    assert.is_true(found_count > 0 and found_count < #deep_cases, found_count .. " findings in " .. #deep_cases)
  end)
end)
