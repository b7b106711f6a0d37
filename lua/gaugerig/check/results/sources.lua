-- The files and lines of the firmware's call to which a finding points.
local core = require "gaugerig.core"
local paths = require "gaugerig.paths"

local MOST_FRAMES = 5

---@param firmware_path string
---@param finding gaugerig.Finding
---@return string[] places innermost first, such as "gauge.c:41 in gauge_start"
return function(firmware_path, finding)
  local places = {}
  for _, frame in ipairs(finding.site and finding.site[1] and core.source_frames(firmware_path, finding.site) or {}) do
    if not paths.is_shim(frame.file) and #places < MOST_FRAMES then
      local name = frame.func:gsub("%(anonymous namespace%)::", ""):match "^[^(]*"
      table.insert(places, ("%s:%d in %s"):format(frame.file:match "[^/]*$", frame.line, name))
    end
  end
  return places
end
