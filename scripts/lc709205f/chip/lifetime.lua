local bench = require "bench"
local helpers = require "helpers"

local function read_pair(gauge, name) return gauge:read(name .. "_high") << 16 | gauge:read(name .. "_low") end

local function write_pair(gauge, name, value)
  gauge:write(name .. "_low", value & 0xFFFF)
  gauge:write(name .. "_high", value >> 16)
end

local function cycle(rig, cell, count, depth_pct)
  for _ = 1, count do
    cell:set { load_ma = 200 }
    rig:run_until(function() return cell:state().soc_pct <= 90 - depth_pct end, "1d", { every = "1min" })
    cell:set { load_ma = -200 }
    rig:run_until(function() return cell:state().soc_pct >= 90 end, "1d", { every = "1min" })
  end
  cell:set { load_ma = 0 }
end

describe("LC709205F lifetime", function()
  it("counts a cycle for each 100 points that RSOC falls, as in Figure 17", function()
    local rig, cell, gauge = bench.running { soc_pct = 90 }
    for _, count in ipairs { 0, 0, 1, 1, 1, 2 } do
      cycle(rig, cell, 1, 37)
      assert.equal(count, gauge:read "cycle_count")
    end
  end)

  it("starts from the design capacity, and gives the remaining capacity by ITE", function()
    local _, _, gauge = bench.running()
    gauge:write("design_capacity", 25000)
    assert.same({ 25000, 15000 }, { gauge:read "full_charge_capacity", gauge:read "remaining_capacity" })
  end)

  it("learns the capacity and health of an aged cell over a few cycles", function()
    local rig, cell, gauge = bench.running { soc_pct = 90, health_pct = 80 }
    assert.equal(100, gauge:read "state_of_health")
    cycle(rig, cell, 8, 80)
    assert.near(8000, gauge:read "full_charge_capacity", 300)
    assert.near(80, gauge:read "state_of_health", 3)
  end)

  it("learns a capacity that is wrong in proportion to register 0x31", function()
    local rig, cell, gauge = bench.running({ soc_pct = 90 }, { sense_mohm = 5 })
    cycle(rig, cell, 8, 80)
    assert.near(5000, gauge:read "full_charge_capacity", 300)
  end)

  it("learns nothing from charge that moved in Sleep", function()
    local rig, cell, gauge = bench.running { soc_pct = 95 }
    rig:run "4h"
    gauge:write("ic_power_mode", 2)
    cell:set { soc_pct = 65 }
    gauge:write("ic_power_mode", 1)
    cell:set { load_ma = 200 }
    rig:run "150min"
    assert.equal(10000, gauge:read "full_charge_capacity")
  end)

  it("accumulates minutes, temperature and RSOC, but not in Sleep", function()
    local rig, _, gauge = bench.running()
    for _ = 1, 20 do
      rig:run "30s"
      gauge:write("ic_power_mode", 2)
      rig:run "5min"
      gauge:write("ic_power_mode", 1)
    end
    assert.equal(10, read_pair(gauge, "total_runtime"))
    assert.equal(1491, read_pair(gauge, "accumulated_temperature")) -- 10 minutes at 298.2 K, in 2 K minutes
    assert.equal(600, read_pair(gauge, "accumulated_rsoc"))
  end)

  it("counts on from a written value, carries into the high word, and saturates", function()
    local rig, _, gauge = bench.running()
    write_pair(gauge, "total_runtime", 0xFFFF)
    rig:run "1min"
    assert.equal(0x10000, read_pair(gauge, "total_runtime"))
    local limits = { total_runtime = 0xFFFFFF, accumulated_temperature = 0xFFFFFFFF, accumulated_rsoc = 0xFFFFFFFF }
    for name, limit in helpers.sorted_pairs(limits) do write_pair(gauge, name, limit - 1) end
    rig:run "5min"
    for name, limit in helpers.sorted_pairs(limits) do assert.equal(limit, read_pair(gauge, name), name) end
  end)

  it("records extremes, and starts again from a written one", function()
    local rig, cell, gauge = bench.running()
    for _, state in ipairs { { 4100, 45, -150 }, { 3400, -5, 300 }, { 3800, 20, 0 } } do
      cell:force { voltage_mv = state[1] }
      cell:set { temp_c = state[2], load_ma = state[3] }
      rig:run "3s"
    end
    for index, value in ipairs { 4100, 3400, 3182, 2682, 1500, -3000 } do
      assert.equal(value, gauge:read(0x29 + index))
    end
    gauge:write("maximum_cell_voltage", 2500)
    rig:run "3s"
    assert.equal(3800, gauge:read "maximum_cell_voltage")
  end)
end)
