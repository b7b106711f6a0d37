-- Skips a scenario, with the reason, where it asks for what the bridge's role cannot give.
local errors = require "gaugerig.errors"
local run_state = require "gaugerig.run_state"

local needs = {}

---@param format string
---@param ... any
function needs.skip(format, ...) error(setmetatable({ reason = format:format(...) }, errors.Skip), 0) end

---@param role "target"|"controller"
---@return boolean
function needs.is_role(role) return run_state.bridge ~= nil and run_state.bridge.role == role end

---Call it before anything that only an emulated chip or cell can do.
---@param what string
function needs.emulation(what)
  if needs.is_role "controller" then needs.skip("%s needs the simulated cell or chip, and this one is real", what) end
end

---Call it before anything that only in-process firmware allows.
---@param what string
function needs.inner_bus(what)
  if needs.is_role "target" then needs.skip("%s cannot be done on the wire", what) end
end

return needs
