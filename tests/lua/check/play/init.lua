local Play = require "gaugerig.check.play"
local gaugerig = require "gaugerig"

describe("gaugerig check", function()
  it("plays a case on a rewound rig just as on a new one", function()
    local function trace_of(subject, fault, length_s)
      local play <close> = Play.new(subject, { fault })
      play:run(length_s)
      return play.rig:trace() .. play.fw:output() .. play.rig.parts.battery:state().delivered_mah, play.rig
    end
    local subject = { firmware = gaugerig.fixture "meter/careful.so", rig = gaugerig.fixture "tida-01546.rig",
      seed = 1 }
    local fault = { kind = "flip_bit", rate = 0.1 }
    local first, first_rig = trace_of(subject, fault, 3600)
    trace_of(subject, { kind = "flash_write_failed", times = "forever" }, 30 * 86400)
    local again, same_rig = trace_of(subject, fault, 3600)
    assert.is_true(rawequal(first_rig, same_rig))
    assert.equal(first, again)
  end)
end)
