local Bench = require "bench"
local board = require "board"

local YEAR_S = 365.25 * 86400
local TERMINATE_MV = 2000

describe("meter firmware over the years #eos #slow", function()
  it("runs for ten years of seasons with no false end of service", function()
    local bench = Bench.new "eos"
    for month = 1, 120 do
      bench.battery:set { temp_c = 15 + 15 * math.sin(month * math.pi / 6) }
      bench.rig:run(YEAR_S / 12 .. "s")
    end
    bench:expect_true_voltage()
    assert(not bench.fw:output():find(board.end_of_service), "end of service was reported on a cell that is not spent")
    assert(bench.battery:state().soc_pct > 25, "the firmware has used over three quarters of the cell")
  end)

  it("announces the end of a cell that runs out, in its second half and before it dies", function()
    local bench = Bench.new("eos", { capacity_mah = 3600 })
    local radio_pin, announced_s = bench.radio:pin "ON", nil

    -- The cell is dead once a radio pulse pulls it below the terminate voltage.
    local function is_dead()
      bench.rig:run_until(function() return radio_pin:get() == 1 end, board.wake_period)
      bench.rig:run "150ms"
      return bench.battery:state().voltage_mv < TERMINATE_MV
    end

    repeat
      local printed = bench:output_during "7d"
      announced_s = announced_s or (printed:find(board.end_of_service) and bench.rig:now_s())
    until is_dead()

    local life_s = bench.rig:now_s()
    assert(announced_s, ("the cell died after %.1f years with no warning"):format(life_s / YEAR_S))
    print(("end of service after %.2f years; the cell died after %.2f"):format(announced_s / YEAR_S, life_s / YEAR_S))
    assert.is_true(announced_s > life_s / 2 and announced_s < life_s)
  end)
end)
