-- Names and opens an FTDI adapter. What goes wrong here is the bench's fault, never the firmware's.
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local run_state = require "gaugerig.run_state"

local adapter = {}

---@class gaugerig.AdapterUrl
---@field text string
---@field serial string?
---@field channel 0|1
---@field speed_hz integer
---@field latches boolean

---@class gaugerig.BridgeSettings
---@field url gaugerig.AdapterUrl
---@field role "target"|"controller"
---@field serial { path: string, baud: integer }?
---@field allow_permanent boolean

local channels = { [""] = 0, ["/"] = 0, ["/A"] = 0, ["/B"] = 1 }

---@param text string ftdi://[SERIAL][/A|/B][?speed_hz=N][&latches]
---@return gaugerig.AdapterUrl?
---@return string? problem
function adapter.parse_url(text)
  local serial, channel, query = text:match "^ftdi://([^/?]*)([^?]*)%??(.*)$"
  if not channels[channel] then
    return nil, ("'%s' is not of the form ftdi://[SERIAL][/A|/B][?OPTIONS]"):format(errors.brief(text, 100))
  end
  local url = {
    serial = serial ~= "" and serial or nil, channel = channels[channel], speed_hz = 100000, latches = false,
  }
  url.text = text
  for option in query:gmatch "[^&,]+" do
    local speed_hz = math.tointeger(tonumber(option:match "^speed_hz=(%d+)$" or ""))
    if option == "latches" then
      url.latches = true
    elseif speed_hz and speed_hz >= 20000 and speed_hz <= 400000 then
      url.speed_hz = speed_hz
    else
      return nil, ("'%s' is neither latches nor speed_hz=N, with N from 20000 to 400000"):format(
        errors.brief(option, 100))
    end
  end
  return url
end

---@return table
function adapter.calls()
  return core.bridge
    or errors.raise "this build has no bridge; install the package libftdi1-dev, and build with GAUGERIG_FTDI on"
end

---@param problem string
---@return string
function adapter.blame(problem)
  run_state.bench_failed = true
  return "the bridge failed, not the firmware: " .. problem
end

---@param url gaugerig.AdapterUrl
---@param slot 1|2|nil
---@return { opcode_ns: integer, round_trip_ns: integer, highest_hz: integer }
function adapter.open(url, slot)
  local timing, problem = adapter.calls().open(slot or 1, url.serial, url.channel, url.speed_hz, url.latches)
  if not timing then
    run_state.bench_failed = true
    errors.raise("%s", problem)
  end
  return timing
end

function adapter.close()
  if core.bridge then core.bridge.close() end
end

return adapter
