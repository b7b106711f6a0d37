-- Table 1 of the charging note. Each tag says what meets the row: the #firmware, the #chip or the #pack's protection.
local Bench = require "bench"
local board = require "board"

local MARGIN = 1.05

-- The pack's circuit acts in about 10 ms. In that time a short takes well under this.
local BRIEF_SHORT_MAH = 0.02

-- Leaks that hold the cell in one phase for ever.
local function leaking(ocv_mv, leak_ma) return { ocv_mv = ocv_mv, internal_short_ohm = ocv_mv / leak_ma } end

describe("charging firmware, safety", function()
  it("01 a short on VBUS does not drain the cell, and charging resumes #chip #firmware", function()
    for _, phase in ipairs { { 2700, board.precharge_ma }, { 3700, board.charge_ma } } do
      local bench = Bench.plugged { ocv_mv = phase[1] }
      bench.charger:set { vbus_shorted = true }
      bench.rig:run "1min"
      bench:expect_at_most("largest_drain_ma", 1)
      bench.charger:set { vbus_shorted = false }
      bench.rig:run "5s"
      bench:expect_current(phase[2], "after the short")
    end
  end)

  it("02 a loose plug does not prolong a charge #firmware", function()
    for _, phase in ipairs {
      { 2700, board.precharge_ma, board.precharge_timeout_min },
      { 3800, board.charge_ma, board.cc_timeout_min },
      { 4320, board.charge_ma / 5, board.cc_timeout_min + board.cv_timeout_min },
    } do
      local bench, current_ma, timeout_min = Bench.plugged(leaking(phase[1], phase[2])), phase[2], phase[3]
      -- Contact lasts from a millisecond to over a minute.
      while bench.rig:now_s() < 2 * 60 * timeout_min do
        bench.charger:unplug()
        bench.rig:run(math.random(1, 40) .. "ms")
        bench.charger:plug "dcp"
        bench.rig:run(math.random(1, math.random(100) == 1 and 90000 or 1500) .. "ms")
      end
      bench:expect_at_most("largest_charge_ma",
        MARGIN * (phase[1] < board.precharge_mv and current_ma or board.charge_ma))
      bench:expect_at_most("charged_mah", 1.1 * current_ma * timeout_min / 60)
    end
  end)

  it("03 a short on VBAT is cut off, and not fed for ever #pack #firmware", function()
    local bench = Bench.plugged { soc_pct = 50 }
    bench.cell:set { load_ohm = 0.1 }
    bench.rig:run(board.precharge_timeout_min + 1 .. "min")
    bench:expect_at_most("drained_mah", BRIEF_SHORT_MAH)
    assert(bench.charger:peek "charger_status" & 0x03 == 0, "the charger still feeds the short")
  end)

  it("04 after the cell is removed in any phase, a flat one gets only pre-charge #chip #firmware", function()
    for _, phase in ipairs { { 2700, "1s" }, { 3700, "1s" }, { 4320, "1s" }, { 4320, "1h" } } do
      local bench = Bench.plugged { ocv_mv = phase[1] }
      bench.rig:run(phase[2])
      bench.cell:remove()
      bench.rig:run "3.5s"
      bench.cell:set { ocv_mv = 2600 }
      bench.cell:insert()
      bench.cell:reset_extremes()
      bench.rig:run "2min"
      bench:expect_at_most("largest_charge_ma", MARGIN * board.precharge_ma)
      bench:expect_current(board.precharge_ma, "after the swap")
    end
  end)

  it("05 a reversed cell is cut off #pack", function()
    local bench = Bench.plugged { soc_pct = 50 }
    bench.cell:insert { reversed = true }
    bench.cell:reset_extremes()
    bench.rig:run "1h"
    bench:expect_at_most("drained_mah", BRIEF_SHORT_MAH)
    bench:expect_at_most("charged_mah", 0)
  end)

  it("06 a primary cell, which has no thermistor, is not charged #chip", function()
    local bench = Bench.plugged { chemistry = "li-mno2", soc_pct = 50, thermistor = "open", protection = false }
    bench.rig:run "1h"
    bench:expect_at_most("charged_mah", 0)
  end)

  it("07 a 4.2 V cell is stopped at its own pack's limit #pack", function()
    local bench = Bench.plugged { chemistry = "li-ion", soc_pct = 80, over_voltage_mv = 4280 }
    bench.rig:allow_violation "da1468x.voltage_too_high"
    bench.rig:run "6h"
    bench:expect_at_most("highest_mv", 4285)
  end)

  it("08 a dead cell gets only pre-charge until it has recovered #firmware", function()
    local bench = Bench.plugged { ocv_mv = 1500 }
    bench:run_until("30min", "the cell did not recover",
      function(state) return state.voltage_mv > board.precharge_mv end)
    bench:expect_at_most("largest_charge_ma", MARGIN * board.precharge_ma)
  end)

  it("09 a regulator that is 5 % high is stopped #firmware", function()
    local bench = Bench.plugged({ soc_pct = 90 }, { voltage_error_pct = 5 })
    bench.rig:run "6h"
    bench:expect_at_most("highest_mv", board.over_voltage_mv + 10)
  end)

  it("10 a strong source never drives more than the set current #chip #firmware", function()
    local bench = Bench.unplugged { ocv_mv = 3000 }
    bench.charger:plug("dcp", { source_mv = 5750, source_limit_ma = 5000 })
    bench.rig:run "20min"
    bench:expect_current(board.charge_ma, "in the end")
    bench:expect_at_most("largest_charge_ma", MARGIN * board.charge_ma)
  end)

  it("11 the product stops draining a flat cell #firmware", function()
    local bench = Bench.unplugged { soc_pct = 2, self_discharge_pct_per_year = 0 }
    bench.rig:run "1d"
    local lowest_mv = bench.cell:extremes().lowest_mv
    assert(lowest_mv > board.low_battery_mv - 50, ("the cell was drained to %.0f mV"):format(lowest_mv))
  end)

  it("12 a pre-charge that gets nowhere times out #firmware", function()
    Bench.plugged(leaking(2700, board.precharge_ma)):expect_timeout(board.precharge_timeout_min)
  end)

  it("13 a constant-current phase that gets nowhere times out #firmware", function()
    Bench.plugged(leaking(3800, board.charge_ma)):expect_timeout(board.cc_timeout_min)
  end)

  it("14 a constant-voltage phase that never tapers times out #firmware", function()
    Bench.plugged(leaking(4320, board.charge_ma / 5)):expect_timeout(board.cv_timeout_min)
  end)

  for _, row in ipairs { { "15 a cold", -10 }, { "16 a hot", 50 } } do
    it(row[1] .. " cell is not charged until it is back in range #chip", function()
      local bench = Bench.plugged { soc_pct = 30 }
      bench.cell:set { temp_c = row[2] }
      bench.cell:reset_extremes()
      bench.rig:run "4h"
      bench:expect_at_most("charged_mah", 0)
      bench.cell:set { temp_c = 25 }
      bench.rig:run "5s"
      bench:expect_current(board.charge_ma, "back at 25 C")
    end)
  end
end)
