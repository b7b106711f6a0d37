-- --bridge and the flags that go with it.
local adapter = require "gaugerig.bridge.adapter"
local exit_status = require "gaugerig.command.exit_status"

local bridge_flags = {}

---@param parser table
function bridge_flags.define(parser)
  parser:option("--bridge", "Use real wires, through this FTDI adapter: ftdi://[SERIAL][/A|/B][?speed_hz=N][&latches]")
    :argname "URL":convert(adapter.parse_url)
  parser:option("--serial", "Read the board's log from this port; the default is 115200 baud."):argname "DEVICE[@BAUD]"
end

---@param arguments table
---@return gaugerig.BridgeSettings?
---@return string? problem
function bridge_flags.settings(arguments)
  local role = arguments.role or "target"
  if not arguments.bridge then
    local stray = arguments.role and "--role" or arguments.serial and "--serial"
      or arguments.allow_permanent and "--allow-permanent"
    return nil, stray and stray .. " needs --bridge" or nil
  end
  if arguments.serial and role ~= "target" then return nil, "--serial is only for the target role" end
  if arguments.allow_permanent and role == "target" then return nil, "--allow-permanent needs --role controller" end
  if arguments.firmware and role == "target" then
    return nil, "in the target role the board is the firmware; drop --firmware"
  end
  if (arguments.jobs or 1) > 1 then return nil, "one adapter runs one test at a time; drop -j" end

  local path, baud = (arguments.serial or ""):match "^(.*)@(%d%d?%d?%d?%d?%d?%d?)$"
  return {
    url = arguments.bridge,
    role = role,
    serial = arguments.serial and { path = path or arguments.serial, baud = tonumber(baud or "115200") },
    allow_permanent = arguments.allow_permanent or false,
  }
end

---Lets go of the adapter, however the work ends.
---@param work fun(arguments: table): integer?
---@param arguments table
---@return integer status
function bridge_flags.run_and_release(work, arguments)
  local status = exit_status.of(work, arguments)
  adapter.close()
  return status
end

return bridge_flags
