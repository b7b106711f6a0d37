-- An ADS7142 with a 2048 mV reference, so that one code is half a millivolt.
-- Until a scenario sets an input or an option, a real chip with its inputs grounded will do.
local gaugerig = require "gaugerig"
local helpers = require "helpers"

local Bench = { SLOW_PERIOD_S = 100 * 95.2e-6 }
Bench.__index = Bench

function Bench.new(options)
  local rig, settings = gaugerig.new(), helpers.with({ avdd_mv = options and 2048 }, options)
  return setmetatable({ rig = rig, adc = rig:chip("ads7142", settings) }, Bench)
end

function Bench:input(code_0, code_1)
  self.adc:set { avdd_mv = 2048, ain0_mv = code_0 / 2, ain1_mv = (code_1 or 0) / 2 }
end

function Bench:configure(registers)
  for name, value in helpers.sorted_pairs(registers) do self.adc:write(name, value) end
end

function Bench:window(channel, low, high)
  for side, code in helpers.sorted_pairs { lth = low, hth = high } do
    self.adc:write(("dwc_%s_ch%d_lsb"):format(side, channel), code & 0xFF)
    self.adc:write(("dwc_%s_ch%d_msb"):format(side, channel), code >> 8)
  end
  self:configure { alert_chen = self.adc:read "alert_chen" | 1 << channel, alert_dwc_en = 1 }
end

---Starts autonomous mode on the slow oscillator, and waits half a period so that later waits fall between conversions.
function Bench:start(buffer_mode, channels)
  self:configure {
    opmode_sel = 6, data_buffer_opmode = buffer_mode, auto_seq_chen = channels or 1, osc_sel = 1, nclk_sel = 100,
  }
  self.adc:write("start_sequence", 1)
  self:wait(0.5)
end

function Bench:wait(conversions) self.rig:run(conversions * Bench.SLOW_PERIOD_S .. "s") end

---Reads 16-bit words with a plain read frame.
function Bench:words(count)
  local bytes, words = assert(self.rig.i2c:transfer(self.adc.address, {}, 2 * count)), {}
  for index = 1, count do words[index] = bytes[2 * index - 1] << 8 | bytes[2 * index] end
  return words
end

function Bench:codes(count)
  local codes = self:words(count)
  for index, word in ipairs(codes) do codes[index] = word >> 4 end
  return codes
end

function Bench:send(bytes, read_count) return self.rig.i2c:transfer(self.adc.address, bytes, read_count) end

function Bench:pin(name) return self.adc:pin(name):get() end

function Bench:broken_rules() return helpers.broken_rules(self.rig) end

return Bench
