-- gaugerig cc --hal: adds a platform's shim to the compiler's words.
local core = require "gaugerig.core"
local files = require "gaugerig.files"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"
local sketch = require "gaugerig.formats.sketch"

local hal = { names = { "arduino", "stm32", "zephyr", "esp-idf", "mbed" } }

-- char is signed on the AVR, and unsigned on ARM, Xtensa and RISC-V. Arduino's own build is permissive.
local flags = {
  arduino = { "-fsigned-char", "-DARDUINO=10819", "-DF_CPU=16000000L", "-fpermissive" },
  stm32 = { "-funsigned-char", "-DUSE_HAL_DRIVER" },
  zephyr = { "-funsigned-char", "-D__ZEPHYR__=1" },
  ["esp-idf"] = { "-funsigned-char", "-DESP_PLATFORM" },
  mbed = { "-funsigned-char", "-D__MBED__=1" },
}

---Takes --hal and its value out of the words.
---@param words string[]
---@return string? platform
---@return string? problem
function hal.take_flag(words)
  for index, word in ipairs(words) do
    if word == "--hal" or word:find "^%-%-hal=" then
      table.remove(words, index)
      local platform = word:match "=(.*)" or table.remove(words, index) or ""
      if not flags[platform] then return nil, "--hal: " .. names.unknown("platform", platform, hal.names) end
      return platform
    end
  end
end

---Holds a directory, if one is made, until it goes out of scope.
---@return { directory: string? }
function hal.scratch()
  return setmetatable({}, {
    __close = function(scratch)
      if scratch.directory then shell.capture { "rm", "-rf", scratch.directory } end
    end,
  })
end

---@param sketches string[]
---@param scratch { directory: string? }
---@return string? path of the C++ source
---@return string? problem
local function convert(sketches, scratch)
  local ok, source = pcall(sketch.to_cpp, sketches)
  if not ok then return nil, source end
  scratch.directory = (shell.capture { "mktemp", "-d" } or ""):match "[^\n]+"
  if not scratch.directory then return nil, "cannot make a temporary directory" end
  local path = scratch.directory .. "/sketch.cpp"
  local written, problem = files.write(path, source)
  return written and path, problem
end

---@param platform string?
---@param user_words string[]
---@param scratch { directory: string? }
---@return string[]? words
---@return string? problem
function hal.extend(platform, user_words, scratch)
  local words, sketches = { table.unpack(flags[platform] or {}) }, {}
  for _, word in ipairs(user_words) do table.insert(word:find "^[^-].*%.ino$" and sketches or words, word) end
  if #sketches > 0 then
    if platform ~= "arduino" then return nil, ("%s needs --hal arduino"):format(sketches[1]) end
    local path, problem = convert(sketches, scratch)
    if not path then return nil, problem end
    table.move({ path, "-iquote", files.directory_of(sketches[1]) }, 1, 3, #words + 1, words)
  end
  if not platform then return words end

  table.move({ "-I" .. paths.hal(platform .. "/include"), "-I" .. paths.hal "" }, 1, 2, #words + 1, words)
  local entries = core.list_directory(paths.hal(platform)) or {}
  table.sort(entries)
  for _, entry in ipairs(entries) do
    if entry:find "%.c$" or entry:find "%.cpp$" then table.insert(words, paths.hal(platform .. "/" .. entry)) end
  end
  return words
end

return hal
