local gaugerig = require "gaugerig"

local function load_board(changes)
  local rig = gaugerig.load(gaugerig.fixture "tida-01546.rig", changes)
  return rig, rig.parts
end

describe("TIDA-01546 board", function()
  -- Design guide, Table 3: the load, the threshold, Q4, and whether LED3 lights.
  for _, row in ipairs {
    { 0.0002, 100, 0, false }, { 0.0004, 100, 0, true }, { 0.001, 100, 0, true }, { 1, 1000, 1, false },
    { 200, 1000, 1, true },
  } do
    local load_ma, threshold_mv, high_range, detected = table.unpack(row)
    it(("%s %g mA against %d mV"):format(detected and "detects" or "passes", load_ma, threshold_mv), function()
      local rig, parts = load_board()
      parts.amplifier:pin("Q4"):set(high_range)
      parts.battery:set { load_ma = load_ma }

      local code = threshold_mv * 4096 // 3300
      for _, write in ipairs {
        { "auto_seq_chen", 1 }, { "opmode_sel", 6 }, { "data_buffer_opmode", 4 }, { "dwc_hth_ch0_lsb", code & 0xFF },
        { "dwc_hth_ch0_msb", code >> 8 }, { "alert_chen", 1 }, { "alert_dwc_en", 1 }, { "start_sequence", 1 },
      } do
        parts.monitor:write(write[1], write[2])
      end
      rig:run "1s"
      assert.equal(detected and 0 or 1, parts.monitor:pin("ALERT"):get())
      assert.equal(detected and 1 or 0, parts.monitor:read "alert_high_flags")
    end)
  end

  -- The loads of the guide's section 3.2.3.1.
  for _, load_ma in ipairs { 0.3, 0.5, 1, 4 } do
    it(("accumulates %g mA to within 1 %%"):format(load_ma), function()
      local rig, parts = load_board {
        gauge = { flash = { operation_config_a = 0x10 } }, battery = { load_ma = load_ma },
      }
      parts.gauge:pin("GE"):set(1)
      rig:run "300ms"
      parts.gauge:write("control", 0x0011)
      rig:run "10h"
      local true_uah = 1000 * parts.battery:state().delivered_mah
      assert.near(10000 * (load_ma + 0.4), true_uah, 1)
      assert.near(-true_uah, parts.gauge:read "accumulated_capacity", true_uah / 100)
    end)
  end

  it("draws the standby, active and radio loads of Table 2", function()
    local _, parts = load_board()
    local function drain_ma() return -parts.battery:state().current_ma end
    assert.is_true(drain_ma() >= 0.0001 and drain_ma() <= 0.01)
    parts.active:pin("ON"):set(1)
    assert.is_true(drain_ma() >= 1 and drain_ma() <= 12)
    parts.radio:pin("ON"):set(1)
    assert.is_true(drain_ma() > 100)
  end)

  it("takes the guide's 100 Ohm resistor behind a load switch", function()
    local _, parts = load_board { active = { load_ma = 0, load_ohm = 100 } }
    parts.active:pin("ON"):set(1)
    local state = parts.battery:state()
    assert.near(state.voltage_mv / 100, -state.current_ma, 0.01)
  end)

  it("does not show the gauge's own current to the monitor, and warns of a load in the low range", function()
    local rig, parts = load_board()
    local function amplifier_mv()
      local bytes = rig.i2c:transfer(0x18, {}, 2)
      return (bytes[1] << 4 | bytes[2] >> 4) * 3300 / 4096
    end
    parts.gauge:pin("GE"):set(1)
    assert.near(990, amplifier_mv(), 1)
    assert.same({}, rig:violations())
    parts.active:pin("ON"):set(1)
    assert.near(3300, amplifier_mv(), 1)
    assert.equal("shunt_amplifier.load_in_low_range", rig:violations()[1].rule)
  end)
end)
