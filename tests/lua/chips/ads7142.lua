-- What check knows of the ADS7142.
local Script = require "scripted_use"
local gaugerig = require "gaugerig"

---Watches channel 0 in autonomous mode, with a window from about 400 mV to 2900 mV.
local function watching(script)
  return script:write("opmode_sel", 6, "auto_seq_chen", 1, "data_buffer_opmode", 0, "dwc_lth_ch0_msb", 0x2,
    "dwc_hth_ch0_msb", 0xE, "alert_chen", 1, "alert_dwc_en", 1)
end

describe("the ADS7142", function()
  it("has inputs whose steps span the converter's range, each on its own channel", function()
    local script = Script.new "ads7142":write("opmode_sel", 7, "acc_en", 0x0F)
    for index, input in ipairs(script.file.inputs) do
      assert.equal(("input_%d_mv"):format(index - 1), input.quantity)
      assert.is_true(math.min(table.unpack(input.steps)) < 100 and math.max(table.unpack(input.steps)) > 3200)
      for _, step_mv in ipairs(input.steps) do
        input.set(script.chip, step_mv)
        script:write("start_sequence", 1):wait "1ms"
        assert.near(step_mv / 3300 * 256, script.chip:read(("acc_ch%d_msb"):format(index - 1)), 1)
      end
    end
  end)

  it("raises each side of its window, also against AIN1, and puts the inputs back", function()
    for name, flags in pairs { high_threshold = "alert_high_flags", low_threshold = "alert_low_flags" } do
      for config = 0, 1 do
        local script = watching(Script.new("ads7142", { options = { ain0_mv = 2000, ain1_mv = 900 } }))
          :write("ch_input_cfg", config, "start_sequence", 1):wait "1ms"
        local alarm, pin = select(2, script:named "alarms")[name], script.chip:pin(script.file.alarm_pin)
        assert.equal(1, pin:get())
        alarm.provoke()
        assert.same({ 1, 0 }, { script:wait "1ms".chip:read(flags), pin:get() })
        alarm.relieve()
        script:write(flags, 1):wait "1ms"
        assert.equal(1, pin:get())
      end
    end
  end)

  it("has no alarm on a channel that is not compared, or is wired to another part", function()
    assert.same({}, (watching(Script.new "ads7142"):write("alert_chen", 0):named "alarms"))
    local script = Script.new "ads7142"
    script.rig = gaugerig.load(gaugerig.fixture "tida-01546.rig")
    script.chip = script.rig.parts.monitor
    assert.same({}, (watching(script):named "alarms"))
  end)

  it("reports thresholds that cross", function()
    local script = watching(Script.new "ads7142")
    assert.same({}, (script:problems "mistakes"))
    assert.same({ "alarm_always_on dwc_hth_ch0_msb" }, (script:write("dwc_hth_ch0_msb", 1):problems "mistakes"))
  end)
end)
