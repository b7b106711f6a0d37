-- The host's C compiler: $CC, or cc.
local shell = require "gaugerig.shell"

local compiler = {}

---@param ... string arguments
---@return string[] words
function compiler.command(...)
  local words = {}
  for word in (os.getenv "CC" or ""):gmatch "%S+" do table.insert(words, word) end
  words[1] = words[1] or "cc"
  return table.move({ ... }, 1, select("#", ...), #words + 1, words)
end

---@return boolean
function compiler.is_clang() return (shell.capture(compiler.command "--version") or ""):find "clang" ~= nil end

return compiler
