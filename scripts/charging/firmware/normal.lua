-- A charge with nothing wrong: Figure 4 and section 6 of the charging note.
local Bench = require "bench"
local board = require "board"

describe("charging firmware", function()
  it("follows the note's example", function()
    local bench = Bench.plugged { ocv_mv = 2600 }
    bench:expect_current(board.precharge_ma, "in pre-charge")
    local last = bench:run_until("30min", "pre-charge did not end",
      function(state) return state.current_ma > 2 * board.precharge_ma end)
    assert.near(board.precharge_mv + 50, last.voltage_mv, 50)
    bench:expect_current(board.charge_ma, "after pre-charge")

    bench:run_until("2h", "the current did not fall",
      function(state) return state.current_ma < 0.9 * board.charge_ma end)
    assert.near(board.charge_mv, bench.cell:state().voltage_mv, 5)
    last = bench:run_until("1h", "the charge did not end", function(state) return state.current_ma <= 0 end)
    assert.near(board.charge_ma / 10, last.current_ma, 0.2)
    bench:expect_at_most("highest_mv", board.charge_mv + 5)
  end)

  it("leaves a full cell alone until it has sagged, then recharges it", function()
    local bench = Bench.plugged { soc_pct = 95 }
    bench:run_until("1h", "the charge did not end", function(state) return state.current_ma <= 0 end)
    bench.cell:set { load_ma = 1 }
    local last = bench:run_until("10h", "no recharge began", function(state) return state.current_ma > 0 end)
    assert(math.abs(last.voltage_mv - board.recharge_mv) < 10, ("it recharged at %.0f mV"):format(last.voltage_mv))
  end)

  it("starts gently when it boots on VBUS, or is reset while charging", function()
    local bench = Bench.unplugged({ ocv_mv = 2000 }, { port = "dcp" })
    bench.rig:run "1min"
    bench:expect_at_most("largest_charge_ma", 1.05 * board.precharge_ma)
    bench.rig:run "40min"
    bench.firmware:reset()
    bench:run_until("3h", "the charge did not end", function(state) return state.soc_pct > 90
      and state.current_ma <= 0 end)
    bench:expect_at_most("highest_mv", board.charge_mv + 5)
  end)

  it("charges from a source that rises slowly", function()
    local bench = Bench.unplugged { soc_pct = 50 }
    bench.charger:plug("dcp", { source_mv = 3800 })
    bench.rig:run "2s"
    bench.charger:set { source_mv = 5000 }
    bench.rig:run "5s"
    bench:expect_current(board.charge_ma, "once VBUS was up")
  end)

  it("names each kind of port, and charges from it #ports", function()
    for _, port in ipairs { "sdp", "cdp", "dcp", "ps2", "proprietary" } do
      local bench = Bench.unplugged { soc_pct = 50 }
      bench.charger:plug(port)
      local named = bench.firmware:wait_for(board.port, "2s")
      assert(named == port, ("it took %s for %s"):format(port, named))
      bench.rig:run "5s"
      bench:expect_current(board.charge_ma, "from " .. port)
    end
  end)
end)
